import { decodeHTMLAttribute } from 'entities/decode'
import { escapeHtml, normalizeAttributes } from '../../html/index.ts'

const ATTRIBUTE = /([^\s"'=<>/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g
const ATTRIBUTE_NAME = /^[a-z][\w:.-]*$/i
const SAME_WINDOW = ['', '_self', '_parent', '_top']

/** The attributes in text such as `class="a" download`, but for `href`, which only the link's parameter sets. */
export function parseAttributes(text: string): Record<string, string> {
  const attributes: Record<string, string> = {}
  for (const [, name = '', double, single, bare] of text.matchAll(ATTRIBUTE)) {
    if (ATTRIBUTE_NAME.test(name))
      attributes[name.toLowerCase()] = decodeHTMLAttribute(double ?? single ?? bare ?? '')
  }
  delete attributes.href
  return attributes
}

/** Each attribute with a space before it. A name that HTML does not allow is an error. */
export function attributesText(attributes: Readonly<Record<string, string>>): string {
  return Object.entries(normalizeAttributes(attributes, 'A link'))
    .map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`)
    .join('')
}

/** Another host that opens in a new window learns neither the opener nor the referrer. */
export function withNoReferrer(attributes: Record<string, string>, here: URL): Record<string, string> {
  const { href = '', target = '', rel = '' } = attributes
  const host = URL.canParse(href, here.href) ? new URL(href, here).host : ''
  if (SAME_WINDOW.includes(target) || host === '' || host === here.host) return attributes
  return { ...attributes, rel: [...new Set(['noreferrer', ...rel.split(' ').filter(Boolean)])].join(' ') }
}
