import type { SourceKind } from '../../../pipeline/index.ts'
import { Cursor } from '../expressions/cursor.ts'
import { usesOf } from '../expressions/declarations.ts'
import type { Expression, Token } from '../expressions/token.ts'
import type { Use } from '../use.ts'

interface Assignment {
  readonly path: readonly string[]
  readonly value: Token
  readonly isConditional: boolean
}

const LISTS = new Map<string | undefined, SourceKind>([
  ['includeCSS', 'style'],
  ['includeCSSLibs', 'style'],
  ['includeJS', 'script'],
  ['includeJSLibs', 'script'],
  ['includeJSFooter', 'script'],
  ['includeJSFooterlibs', 'script'],
])
const LINE_START = /^[ \t]*(?=\S)/gm
const STATEMENT = /((?:[\w.-]|\\\.)+)[ \t]*([={(])/y
const CONDITION_END = /\[(?:end|global)\]/iy
// Includes lie near the top, and a bound keeps deep nesting cheap.
const MAX_DEPTH = 16

export function scanTypoScript(text: string): Use[] {
  const assignments = [...assignmentsOf(text)]
  const options = optionsByPath(assignments)
  return assignments.flatMap(({ path, value }) => {
    const kind = path.length > 1 && path.at(-1) === 'shortcutIcon' ? 'file' : LISTS.get(path.at(-2))
    if (kind === undefined) return []
    const fields = options.get(path.join('.')) ?? new Map()
    const { offset } = value
    return usesOf({ kind, source: [value], options: { fields, isOpen: false }, offset, relativeTo: 'root' })
  })
}

/** The properties of each include, such as `external`. One that a condition sets may or may not hold. */
function optionsByPath(assignments: readonly Assignment[]): Map<string, Map<string, Expression>> {
  const options = new Map<string, Map<string, Expression>>()
  for (const { path, value, isConditional } of assignments) {
    if (!LISTS.has(path.at(-3))) continue
    const owner = path.slice(0, -1).join('.')
    const name = path.at(-1) ?? ''
    const known: Token = isConditional && name !== 'type' ? { ...value, type: 'opaque' } : value
    options.set(owner, (options.get(owner) ?? new Map()).set(name, [known]))
  }
  return options
}

function* assignmentsOf(text: string): Generator<Assignment> {
  const cursor = new Cursor(text)
  const blocks: (readonly string[])[] = []
  let isConditional = false
  for (const _ of cursor.each(LINE_START)) {
    const { offset } = cursor
    const [, key = '', operator] = cursor.take(STATEMENT) ?? []
    const path = [...(blocks.at(-1) ?? []), ...key.split(/(?<!\\)\./)].slice(-MAX_DEPTH)
    if (operator === '=') {
      const value = cursor.take(/.*/y)?.[0].trim() ?? ''
      yield {
        path,
        value: { type: value.includes('{$') ? 'opaque' : 'string', value, offset },
        isConditional,
      }
    } else if (operator === '{') blocks.push(path)
    else if (operator === '(') cursor.take(/^[ \t]*\)/gm)
    else if (cursor.take(/\}/y)) blocks.pop()
    else if (cursor.take(CONDITION_END)) isConditional = false
    else if (cursor.take(/\[/y)) isConditional = true

    if (cursor.take(/[ \t]*\/\*/y)) cursor.take(/\*\//g)
    cursor.take(/.*/y)
  }
}
