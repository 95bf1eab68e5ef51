import type { Work } from '../../../../base/waiting/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isDefined, isOn, namesOf } from '../../properties.ts'
import { type Element, splitAtElements } from '../../tags/index.ts'
import { stripLeadingBreak, stripTrailingBreak } from './line-breaks.ts'
import { nested } from './nested.ts'
import { parseTags } from './parse-tags.ts'

/** Cuts the `externalBlocks` out of markup and treats each by its own rule. What lies between goes to `parseTags`. */
export function parseBlocks(html: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  return nested(cObj, renderParts(html, conf, cObj))
}

function* renderParts(html: string, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const names = namesOf(conf, 'externalBlocks')
  const parts = splitAtElements(html, ({ name }) => names.includes(name))
  const ruleOf = (block: Element): Config => childrenOf(childrenOf(conf, 'externalBlocks'), block.start.name)
  const strips = (part: string | Element | undefined, side: string): boolean =>
    typeof part === 'object' && (isOn(ruleOf(part), 'stripNL') || isOn(ruleOf(part), side))

  let result = ''
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'object') {
      result += yield* renderBlock(part, ruleOf(part), conf, cObj)
      continue
    }
    const text = strips(parts[index - 1], 'stripNLnext') ? stripLeadingBreak(part) : part
    result += yield* parseTags(
      strips(parts[index + 1], 'stripNLprev') ? stripTrailingBreak(text) : text,
      conf,
      cObj,
    )
  }
  return result
}

function* renderBlock(block: Element, rule: Config, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  let html = block.start.source + block.inner + block.end
  if (isOn(rule, 'callRecursive')) {
    const inner = yield* parseBlocks(block.inner, conf, cObj)
    html = yield* enclose({ ...block, inner }, childrenOf(rule, 'callRecursive'), cObj)
  } else if (isOn(rule, 'HTMLtableCells')) {
    const cells = childrenOf(rule, 'HTMLtableCells')
    html = yield* mapElements(html, ['tr'], (row) => renderRow(row, cells, conf, cObj))
  }
  return yield* cObj.eager.stdWrap(html, branchOf(rule, 'stdWrap'))
}

function* enclose(
  { start, inner, end }: Element,
  options: Config,
  cObj: ContentObjectRenderer,
): Work<string> {
  if (isOn(options, 'dontWrapSelf')) return inner
  const wrap = valueOf(options, 'alternativeWrap')
  if (wrap) return yield* cObj.eager.stdWrap(inner, { wrap })
  return (yield* cObj.eager.stdWrap(start.source, branchOf(options, 'tagStdWrap'))) + inner + end
}

function* renderRow(row: Element, cells: Config, conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const inner = yield* mapElements(row.inner, ['td', 'th'], (cell, column) =>
    renderCell(cell, column, cells, conf, cObj),
  )
  return row.start.source + inner + row.end
}

function* renderCell(
  cell: Element,
  column: number,
  cells: Config,
  conf: Config,
  cObj: ContentObjectRenderer,
): Work<string> {
  const own = childrenOf(cells, String(column))
  const common = childrenOf(cells, 'default')
  const ruleFor = (key: string): Config => (isDefined(own, key) ? own : common)

  let { inner } = cell
  if (isOn(cells, 'addChr10BetweenParagraphs')) inner = inner.replace(/(<\/p>)(?=<p[\s>])/gi, '$1\n')
  if (isOn(ruleFor('callRecursive'), 'callRecursive')) inner = yield* parseBlocks(inner, conf, cObj)
  const start = yield* cObj.eager.stdWrap(cell.start.source, branchOf(ruleFor('tagStdWrap'), 'tagStdWrap'))
  return start + (yield* cObj.eager.stdWrap(inner, branchOf(ruleFor('stdWrap'), 'stdWrap'))) + cell.end
}

/** Replaces the outermost elements with these names. They are numbered from 1. */
function* mapElements(
  html: string,
  names: readonly string[],
  replace: (element: Element, number: number) => Work<string>,
): Work<string> {
  let result = ''
  let number = 0
  for (const part of splitAtElements(html, ({ name }) => names.includes(name))) {
    result += typeof part === 'string' ? part : yield* replace(part, ++number)
  }
  return result
}
