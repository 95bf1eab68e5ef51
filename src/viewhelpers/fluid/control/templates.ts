import {
  defineViewHelper,
  renderInline,
  renderPart,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import { toBool } from '../../../languages/php/index.ts'
import { fixedArgument, printNothing } from './hooks.ts'

export const templateViewHelpers: ViewHelpers = {
  section: defineViewHelper({
    arguments: { name: { type: 'string', required: true } },
    escapeOutput: false,
    declare: (node, { sections }) => sections.set(fixedArgument(node, 'name'), node.children),
    compile: printNothing,
  }),
  layout: defineViewHelper({
    arguments: { name: { type: 'string' } },
    escapeOutput: false,
    declare(node, declarations) {
      declarations.layout = node
    },
    compile: printNothing,
  }),
  render: defineViewHelper({
    arguments: {
      section: { type: 'string' },
      partial: { type: 'string' },
      arguments: { type: 'array' },
      optional: { type: 'boolean', default: false },
      default: { type: 'mixed', escape: true },
      contentAs: { type: 'string' },
      debug: { type: 'boolean', description: "TYPO3's switch for its admin panel. It has no effect." },
    },
    escapeOutput: false,
    compile(node, code, sink) {
      const fields = ['section', 'partial', 'arguments', 'optional', 'contentAs'].map(
        (name) => `${name}: ${code.argument(node, name)}`,
      )
      const fallback = code.value(node.arguments.get('default'))
      const content = code.value(node.children)
      code.mark(node.offset)
      const request = `{ ${fields.join(', ')}, content: ${content}, codeEscape: ${code.constant(node.codeEscape)} }`
      const result = code.wait(code.call(renderPart, 'r', 'f', code.variables(), request))
      code.put(sink, code.call(orFallback, result, fallback, content))
    },
  }),
  inline: defineViewHelper({
    arguments: { code: { type: 'string', default: '' } },
    contentArgument: 'code',
    escapeOutput: false,
    escapeChildren: false,
    compile(node, code, sink) {
      const source = code.argument(node, 'code', code.content(node))
      code.put(sink, code.wait(code.call(renderInline, 'r', 'f', code.variables(), source)))
    },
  }),
}

function orFallback(result: unknown, fallback: unknown, content: unknown): unknown {
  return result === '' ? ([fallback, content].find(toBool) ?? '') : result
}
