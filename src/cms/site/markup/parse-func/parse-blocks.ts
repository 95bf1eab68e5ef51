import { branchOf, childrenOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isDefined, isOn, namesOf } from '../../properties.ts'
import { type Element, splitAtElements } from '../../tags/index.ts'
import { stripLeadingBreak, stripTrailingBreak } from './line-breaks.ts'
import { nested } from './nested.ts'
import { parseTags } from './parse-tags.ts'

/** Cuts the `externalBlocks` out of markup and treats each by its own rule. What lies between goes to `parseTags`. */
export function parseBlocks(html: string, conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  const names = namesOf(conf, 'externalBlocks')
  const parts = splitAtElements(html, ({ name }) => names.includes(name))
  const ruleOf = (block: Element): Config => childrenOf(childrenOf(conf, 'externalBlocks'), block.start.name)
  const strips = (part: string | Element | undefined, side: string): boolean =>
    typeof part === 'object' && (isOn(ruleOf(part), 'stripNL') || isOn(ruleOf(part), side))

  return nested(cObj, async () => {
    let result = ''
    for (const [index, part] of parts.entries()) {
      if (typeof part === 'object') {
        result += await renderBlock(part, ruleOf(part), conf, cObj)
        continue
      }
      const text = strips(parts[index - 1], 'stripNLnext') ? stripLeadingBreak(part) : part
      result += await parseTags(
        strips(parts[index + 1], 'stripNLprev') ? stripTrailingBreak(text) : text,
        conf,
        cObj,
      )
    }
    return result
  })
}

async function renderBlock(
  block: Element,
  rule: Config,
  conf: Config,
  cObj: ContentObjectRenderer,
): Promise<string> {
  let html = block.start.source + block.inner + block.end
  if (isOn(rule, 'callRecursive')) {
    const inner = await parseBlocks(block.inner, conf, cObj)
    html = await enclose({ ...block, inner }, childrenOf(rule, 'callRecursive'), cObj)
  } else if (isOn(rule, 'HTMLtableCells')) {
    const cells = childrenOf(rule, 'HTMLtableCells')
    html = await mapElements(html, ['tr'], async (row) => {
      const inner = await mapElements(row.inner, ['td', 'th'], (cell, column) =>
        renderCell(cell, column, cells, conf, cObj),
      )
      return row.start.source + inner + row.end
    })
  }
  return cObj.stdWrap(html, branchOf(rule, 'stdWrap'))
}

async function enclose(
  { start, inner, end }: Element,
  options: Config,
  cObj: ContentObjectRenderer,
): Promise<string> {
  if (isOn(options, 'dontWrapSelf')) return inner
  const wrap = valueOf(options, 'alternativeWrap')
  if (wrap) return cObj.stdWrap(inner, { wrap })
  return (await cObj.stdWrap(start.source, branchOf(options, 'tagStdWrap'))) + inner + end
}

async function renderCell(
  cell: Element,
  column: number,
  cells: Config,
  conf: Config,
  cObj: ContentObjectRenderer,
): Promise<string> {
  const own = childrenOf(cells, String(column))
  const common = childrenOf(cells, 'default')
  const ruleFor = (key: string): Config => (isDefined(own, key) ? own : common)

  let { inner } = cell
  if (isOn(cells, 'addChr10BetweenParagraphs')) inner = inner.replace(/(<\/p>)(?=<p[\s>])/gi, '$1\n')
  if (isOn(ruleFor('callRecursive'), 'callRecursive')) inner = await parseBlocks(inner, conf, cObj)
  const start = await cObj.stdWrap(cell.start.source, branchOf(ruleFor('tagStdWrap'), 'tagStdWrap'))
  return start + (await cObj.stdWrap(inner, branchOf(ruleFor('stdWrap'), 'stdWrap'))) + cell.end
}

/** Replaces the outermost elements with these names. They are numbered from 1. */
async function mapElements(
  html: string,
  names: readonly string[],
  replace: (element: Element, number: number) => Promise<string>,
): Promise<string> {
  let result = ''
  let number = 0
  for (const part of splitAtElements(html, ({ name }) => names.includes(name))) {
    result += typeof part === 'string' ? part : await replace(part, ++number)
  }
  return result
}
