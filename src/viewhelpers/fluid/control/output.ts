import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { printChildren, printNothing } from './hooks.ts'

/** The `cache.*` tags steer Fluid's PHP compiler. Here every template is compiled, so they only print. */
const transparent = defineViewHelper({ escapeOutput: false, compile: printChildren })

export const outputViewHelpers: ViewHelpers = {
  'format.raw': defineViewHelper({
    arguments: { value: { type: 'mixed' } },
    contentArgument: 'value',
    escapeOutput: false,
    escapeChildren: false,
    safeInCode: true,
    compile: (node, code, sink) => code.put(sink, code.content(node)),
  }),
  spaceless: defineViewHelper({
    escapeOutput: false,
    compile: (node, code, sink) => code.put(sink, code.call(removeSpace, code.text(node.children))),
  }),
  comment: defineViewHelper({ escapeOutput: false, compile: printNothing }),
  'cache.disable': transparent,
  'cache.static': transparent,
  'cache.warmup': defineViewHelper({
    arguments: { variables: { type: 'array' } },
    escapeOutput: false,
    compile: printChildren,
  }),
}

/** Removes white space at the ends and between tags. A non-breaking space is content. */
function removeSpace(html: string): string {
  return html.replace(/[ \t\n\v\f\r]+/g, (space, start: number) => {
    const before = html[start - 1]
    const following = html[start + space.length]
    return before === undefined || following === undefined || (before === '>' && following === '<')
      ? ''
      : space
  })
}
