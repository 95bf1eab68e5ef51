import { escapeText } from 'entities/escape'
import { type DefaultTreeAdapterTypes as Dom, defaultTreeAdapter, html } from 'parse5'
import { isAllowedAttribute } from './allow-list.ts'
import { parse, writeAttribute } from './sanitize-html.ts'

const ELEMENTS = new Set(
  `a animate animateMotion animateTransform circle clipPath defs desc ellipse g image line linearGradient marker mask
  mpath path pattern polygon polyline radialGradient rect set stop style svg switch symbol text textPath title tspan
  use view filter`.split(/\s+/),
)
const FILTER_PRIMITIVE = /^fe[A-Z][A-Za-z]+$/
/** A browser reads tags inside these as HTML, or not at all. */
const TEXT_ONLY = ['desc', 'style', 'title']
const ATTRIBUTE_NAME = /^(?:xml:|xmlns:|xlink:)?[a-z][\w-]*$/i
/** Handlers, and what htmx, Alpine and Vue run as code. */
const RUNS_CODE = /^(?:on|(?:data-)?(?:hx|x|v)-|xml:base)/i

/**
 * The first `<svg>` of some markup, with nothing that could run a script, for a place in an HTML page. `attributes` go
 * over its own. Without an `<svg>`, the result is `undefined`.
 */
export function sanitizeSvg(
  markup: string,
  attributes: Readonly<Record<string, string>>,
): string | undefined {
  const root = parse(markup)
    .childNodes.filter(isSvgElement)
    .find(({ tagName }) => tagName === 'svg')
  return root && writeElement(root, attributes)
}

function isSvgElement(node: Dom.ChildNode): node is Dom.Element {
  return defaultTreeAdapter.isElementNode(node) && node.namespaceURI === html.NS.SVG
}

function writeElement(element: Dom.Element, added: Readonly<Record<string, string>> = {}): string {
  const { tagName, attrs, childNodes } = element
  if (!ELEMENTS.has(tagName) && !FILTER_PRIMITIVE.test(tagName)) return ''
  const own = attrs.map(({ prefix, name, value }) => [prefix ? `${prefix}:${name}` : name, value] as const)
  // An animation can give any value to the attribute that it names.
  if (own.some(([name, value]) => name === 'attributeName' && !canBeAnimated(value.trim()))) return ''
  const attributes = [...new Map([...own, ...Object.entries(added)])]
    .filter(([name, value]) => isHarmless(tagName, name, value))
    .map(([name, value]) => writeAttribute(name, value))
    .join('')
  const content = childNodes
    .map((node) => {
      if (defaultTreeAdapter.isTextNode(node)) return escapeText(node.value)
      return isSvgElement(node) && !TEXT_ONLY.includes(tagName) ? writeElement(node) : ''
    })
    .join('')
  return content === '' ? `<${tagName}${attributes}/>` : `<${tagName}${attributes}>${content}</${tagName}>`
}

function canBeAnimated(name: string): boolean {
  return ATTRIBUTE_NAME.test(name) && !RUNS_CODE.test(name) && !/href/i.test(name)
}

function isHarmless(element: string, name: string, value: string): boolean {
  if (!ATTRIBUTE_NAME.test(name) || RUNS_CODE.test(name)) return false
  if (!/(?:^|:)href$/.test(name)) return true
  if (element === 'a') return isAllowedAttribute('a', 'href', value)
  if (element === 'image' || element === 'feImage') return isAllowedAttribute('img', 'src', value)
  return value.startsWith('#')
}
