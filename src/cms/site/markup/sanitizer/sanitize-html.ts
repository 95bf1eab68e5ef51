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

/** Of the markup that is being parsed. */
let depth = 0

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

/**
 * Parses markup as a browser does, and writes back only what is on the allow-list. Other elements become visible
 * text; other attributes go.
 *
 * @example
 * sanitizeHtml('<b onclick="go()">Hi') // '<b>Hi</b>'
 */
export function sanitizeHtml(markup: string): string {
  // Noting places doubles the parser's time, and most rich text needs none.
  const { childNodes } = parse(markup, /<table/i.test(markup))
  const needsPlaces = childNodes[0]?.sourceCodeLocation === undefined && childNodes.some(holdsImplied)
  return (needsPlaces ? parse(markup).childNodes : childNodes).map(writeNode).join('')
}

export function parse(markup: string, sourceCodeLocationInfo = true): Dom.DocumentFragment {
  // The parser's own root element does not count.
  depth = -1
  const context = defaultTreeAdapter.createElement('div', html.NS.HTML, [])
  return parseFragment(context, markup, { treeAdapter, sourceCodeLocationInfo })
}

/** Only its lack of a place in the source tells such an element from one that was written. */
function mayBeImplied({ nodeName, childNodes }: Dom.Element): boolean {
  return IMPLIED_ELEMENTS.includes(nodeName) && (nodeName !== 'p' || childNodes.length === 0)
}

function holdsImplied(node: Dom.ChildNode): boolean {
  return defaultTreeAdapter.isElementNode(node) && (mayBeImplied(node) || node.childNodes.some(holdsImplied))
}

function writeNode(node: Dom.ChildNode): string {
  if (defaultTreeAdapter.isTextNode(node)) return escapeText(node.value)
  // Comments stay, because the holes of a cached page are comments.
  if (defaultTreeAdapter.isCommentNode(node)) return `<!--${node.data.replace(/[<>]/g, escapeText)}-->`
  if (!defaultTreeAdapter.isElementNode(node)) return ''
  return isAllowedElement(node.tagName) ? writeElement(node) : escapeText(serializeOuter(node))
}

function writeElement(element: Dom.Element): string {
  const { tagName, attrs, childNodes, sourceCodeLocation } = element
  const content = childNodes.map(writeNode).join('')
  if (!sourceCodeLocation && mayBeImplied(element)) return content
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
