import { didYouMean, TemplateSyntaxError } from '../../../base/errors/index.ts'
import type { TemplateSource } from '../parser/template-source.ts'

interface Call {
  readonly name: string
  readonly arguments: readonly { readonly name: string; readonly offset: number }[]
  readonly offset: number
}

export function rejectUnknownArguments(call: Call, known: readonly string[], source: TemplateSource): void {
  const unknown = call.arguments.find(({ name }) => !known.includes(name))
  if (unknown === undefined) return
  const all = known.length === 0 ? ' It takes none.' : ` It takes ${known.join(', ')}.`
  const message = `${call.name} has no argument "${unknown.name}".${didYouMean(unknown.name, known) || all}`
  throw source.place(new TemplateSyntaxError(7100, message, { argument: unknown.name }), unknown.offset)
}

export function requireArguments(call: Call, required: readonly string[], source: TemplateSource): void {
  const missing = required.find((name) => !call.arguments.some((given) => given.name === name))
  if (missing === undefined) return
  const message = `${call.name} needs the argument "${missing}".`
  throw source.place(new TemplateSyntaxError(7101, message, { argument: missing }), call.offset)
}
