import { TemplateSyntaxError } from '../../../base/errors/index.ts'
import {
  defineViewHelper,
  type HelperNode,
  isTrue,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import { fixedArgument, printNothing } from './hooks.ts'

export const componentViewHelpers: ViewHelpers = {
  argument: defineViewHelper({
    arguments: {
      name: { type: 'string', required: true },
      type: { type: 'string', required: true },
      description: { type: 'string' },
      // Not a boolean, which would make it a condition: it is read before the template runs.
      optional: { type: 'mixed' },
      default: { type: 'mixed' },
    },
    escapeOutput: false,
    declare(node, declarations, parent) {
      const name = fixedArgument(node, 'name')
      if (parent !== undefined) {
        const message = `The f:argument "${name}" stands inside another tag. Move it to the top level of the template.`
        throw new TemplateSyntaxError(7351, message, { argument: name })
      }
      if (declarations.arguments.has(name)) {
        throw new TemplateSyntaxError(7352, `The argument "${name}" is declared twice. Remove one.`, {
          argument: name,
        })
      }
      declarations.arguments.set(name, {
        type: fixedArgument(node, 'type'),
        isRequired: !isOptional(node),
        default: node.arguments.get('default'),
        offset: node.offset,
      })
    },
    compile: printNothing,
  }),
  slot: defineViewHelper({
    arguments: { name: { type: 'string', default: 'default' } },
    escapeOutput: false,
    compile(node, code, sink) {
      code.put(
        sink,
        code.wait(`f.slots?.(${code.argument(node, 'name')}, r, ${code.constant(node.codeEscape)})`),
      )
    },
  }),
  fragment: defineViewHelper({
    arguments: { name: { type: 'string', default: 'default' } },
    escapeOutput: false,
    declare(_node, _declarations, parent) {
      if (parent === 'component') return
      const message = 'f:fragment must be a direct child of a component. Put conditions and loops inside it.'
      throw new TemplateSyntaxError(7353, message, {})
    },
    compile: printNothing,
  }),
}

function isOptional(node: HelperNode): boolean {
  return (
    node.arguments.has('default') ||
    (node.arguments.has('optional') && isTrue(fixedArgument(node, 'optional')))
  )
}
