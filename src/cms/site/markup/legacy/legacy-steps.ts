import { escapeHtml } from '../../../../base/html/index.ts'
import { commaList, toBool, toInt } from '../../../../languages/php/index.ts'
import { childrenOf, keysOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { StdWrapStep } from '../../contract/index.ts'
import { AttributeList, isTag, rewriteTag, tokenize } from '../../tags/index.ts'
import { sanitize } from '../sanitizer/sanitize.ts'
import { filelist } from './file-list.ts'

const addParams: StdWrapStep = async (content, conf, cObj) => {
  const params = childrenOf(conf, 'addParams')
  const offset = toInt(valueOf(params, '_offset')) || 1
  const tokens = tokenize(content)
  const tag = tokens.filter(isTag).at(offset > 0 ? offset - 1 : offset)
  if (!tag || tag.kind === 'end') return content
  const attributes = new AttributeList(tag.attributes)
  for (const name of keysOf(params).filter((key) => key !== '_offset')) {
    const value = await cObj.value(params, name)
    if (value !== '') attributes.set(name.toLowerCase(), escapeHtml(value))
  }
  return tokens.map((token) => (token === tag ? rewriteTag(tag, attributes) : token.source)).join('')
}

// The schema's items have no labels, so those come from TypoScript.
const selectItem: StdWrapStep = async (content, conf, cObj) => {
  const options = childrenOf(conf, 'TCAselectItem')
  const labels: string[] = []
  for (const item of commaList(content))
    labels.push(await cObj.value(childrenOf(options, 'labels'), item, item))
  return labels.join(valueOf(options, 'delimiter') || ', ')
}

/** The stdWrap properties that TYPO3 7 had and TYPO3 13 has not. */
export const legacySteps: Readonly<Record<string, StdWrapStep>> = {
  filelist,
  addParams,
  TCAselectItem: selectItem,
  removeBadHTML: async (content, conf, cObj) =>
    toBool(await cObj.value(conf, 'removeBadHTML')) ? sanitize(content) : content,
  fontTag: async (content, conf, cObj) => cObj.stdWrap(content, { wrap: await cObj.value(conf, 'fontTag') }),
  spaceBefore: async (content, conf, cObj) => spacer(await cObj.value(conf, 'spaceBefore')) + content,
  spaceAfter: async (content, conf, cObj) => content + spacer(await cObj.value(conf, 'spaceAfter')),
  async space(content, conf, cObj) {
    const [before, after] = (await cObj.value(conf, 'space')).split('|')
    return spacer(before) + content + spacer(after)
  },
  textStyle: retired('textStyle', 'Use wrap with a CSS class.'),
  tableStyle: retired('tableStyle', 'Use wrap with a CSS class.'),
  offsetWrap: retired('offsetWrap', 'Use wrap with a CSS margin.'),
  editIcons: retired('editIcons', 'Link to your own editor with typolink.'),
  editPanel: retired('editPanel', 'Link to your own editor with typolink.'),
}

function spacer(pixels: string | undefined): string {
  const height = toInt(pixels)
  return height > 0 ? `<div style="height:${height}px;"></div>` : ''
}

function retired(name: string, advice: string): StdWrapStep {
  return (content, conf, cObj) => {
    cObj.warn(`The stdWrap property ${name} no longer exists and does nothing. ${advice}`, conf, name)
    return content
  }
}
