import { TemplateSyntaxError } from '../../../base/errors/index.ts'
import { type CompileHook, type HelperNode, literalText } from '../../../languages/fluid/index.ts'

/** For a tag that only another tag, or the template as a whole, gives a meaning. */
export const printNothing: CompileHook = () => {}

export const printChildren: CompileHook = (node, code, sink) => code.emit(node.children, sink)

/** An argument that is needed before the template runs. */
export function fixedArgument(node: HelperNode, name: string): string {
  const text = literalText(node.arguments.get(name))
  if (text !== undefined) return text
  const message = `The "${name}" of ${node.name} must be plain text: it is read before there are any variables.`
  throw new TemplateSyntaxError(7350, message, { argument: name })
}
