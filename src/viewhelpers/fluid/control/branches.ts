// biome-ignore-all lint/suspicious/noThenProperty: it is Fluid's name, and never a function.
import {
  childrenNamed,
  compileBranches,
  defineViewHelper,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import { looseEquals } from '../../../languages/php/index.ts'
import { printChildren, printNothing } from './hooks.ts'

export const branchViewHelpers: ViewHelpers = {
  if: defineViewHelper({
    arguments: {
      condition: { type: 'boolean', default: false },
      then: { type: 'mixed', escape: true },
      else: { type: 'mixed', escape: true },
    },
    escapeOutput: false,
    compile(node, code, sink) {
      const condition = node.arguments.get('condition')
      compileBranches(node, condition ? code.value(condition) : 'false', code, sink)
    },
  }),
  then: defineViewHelper({ escapeOutput: false, compile: printChildren }),
  else: defineViewHelper({
    arguments: { if: { type: 'boolean' } },
    escapeOutput: false,
    compile: printNothing,
  }),
  switch: defineViewHelper({
    arguments: { expression: { type: 'mixed', required: true } },
    escapeOutput: false,
    compile(node, code, sink) {
      const subject = code.value(node.arguments.get('expression'))
      const cases = childrenNamed(node, 'f:case').map((tag) => ({
        test: () => code.call(looseEquals, subject, code.value(tag.arguments.get('value'))),
        body: () => code.emit(tag.children, sink),
      }))
      code.firstOf(cases, () => code.emit(childrenNamed(node, 'f:defaultCase')[0]?.children ?? [], sink))
    },
  }),
  case: defineViewHelper({
    arguments: { value: { type: 'mixed', required: true } },
    escapeOutput: false,
    compile: printNothing,
  }),
  defaultCase: defineViewHelper({ escapeOutput: false, compile: printNothing }),
}
