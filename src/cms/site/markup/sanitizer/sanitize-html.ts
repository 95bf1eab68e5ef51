import { escapeText } from 'entities/escape'
import {
  type DefaultTreeAdapterTypes as Dom,
  defaultTreeAdapter,
  html,
  parseFragment,
  serializeOuter,
} from 'parse5'
import { LimitError } from '../../../../base/errors/index.ts'
import { VOID_ELEMENTS } from '../../tags/index.ts'
import { BOOLEAN_ATTRIBUTES, isAllowedAttribute, isAllowedElement } from './allow-list.ts'

const MAX_DEPTH = 512
/** The parser makes these up, for a row outside a section and for a stray `</p>`. */
const IMPLIED_ELEMENTS = ['tbody', 'colgroup', 'p']

/**
 * Parses markup as a browser does, and writes back only what is on the allow-list. Other elements become visible
 * text; other attributes go.
 *
 * @example
 * sanitizeHtml('<b onclick="go()">Hi') // '<b>Hi</b>'
 */
export function sanitizeHtml(markup: string): string {
  return parse(markup).childNodes.map(writeNode).join('')
}

export function parse(markup: string): Dom.DocumentFragment {
  // The parser's own root element does not count.
  let depth = -1
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth <= MAX_DEPTH) return
      const message = `The HTML to sanitise nests more than ${MAX_DEPTH} elements deep. Look for tags that are never closed.`
      throw new LimitError(5601, message, { limit: MAX_DEPTH })
    },
    onItemPop(): void {
      depth--
    },
  }
  const context = defaultTreeAdapter.createElement('div', html.NS.HTML, [])
  return parseFragment(context, markup, { treeAdapter, sourceCodeLocationInfo: true })
}

function writeNode(node: Dom.ChildNode): string {
  if (defaultTreeAdapter.isTextNode(node)) return escapeText(node.value)
  // Comments stay, because the holes of a cached page are comments.
  if (defaultTreeAdapter.isCommentNode(node)) return `<!--${node.data.replace(/[<>]/g, escapeText)}-->`
  if (!defaultTreeAdapter.isElementNode(node)) return ''
  return isAllowedElement(node.tagName) ? writeElement(node) : escapeText(serializeOuter(node))
}

function writeElement({ tagName, attrs, childNodes, sourceCodeLocation }: Dom.Element): string {
  const content = childNodes.map(writeNode).join('')
  if (!sourceCodeLocation && IMPLIED_ELEMENTS.includes(tagName)) return content
  const allowed = attrs.filter(({ name, value }) => isAllowedAttribute(tagName, name, value))
  const start = `<${tagName}${allowed.map(({ name, value }) => writeAttribute(name, value)).join('')}>`
  if (VOID_ELEMENTS.has(tagName)) return start
  // The next parser drops one line break after <pre>, as ours did.
  const padding = tagName === 'pre' && content.startsWith('\n') ? '\n' : ''
  return `${start}${padding}${content}</${tagName}>`
}

export function writeAttribute(name: string, value: string): string {
  if (value === '' && BOOLEAN_ATTRIBUTES.has(name)) return ` ${name}`
  return ` ${name}="${escapeText(value).replaceAll('"', '&quot;')}"`
}
