import { AttributeList, type TagAttributes, writeTagAttributes } from '../tags/index.ts'

const PLAIN_NAME = /^[a-z][\w:.-]*$/
const SAME_WINDOW = ['', '_self', '_parent', '_top']

/** The attributes in text such as `class="a" download`, but for `href`, which only the link's parameter sets. */
export function parseAttributes(text: string): TagAttributes {
  if (text === '') return {}
  const attributes = new AttributeList(text)
  attributes.keep(attributes.names.filter((name) => name !== 'href' && PLAIN_NAME.test(name)))
  return attributes.allDecoded()
}

/** An `<a>` element around HTML. */
export function writeAnchor(attributes: Readonly<TagAttributes>, html: string): string {
  return `<a${writeTagAttributes(attributes, 'A link')}>${html}</a>`
}

/** Another host that opens in a new window learns neither the opener nor the referrer. */
export function withNoReferrer(attributes: TagAttributes, here: URL): TagAttributes {
  const { href = '', target = '', rel = '' } = attributes
  if (SAME_WINDOW.includes(target)) return attributes
  const host = URL.canParse(href, here.href) ? new URL(href, here).host : ''
  if (host === '' || host === here.host) return attributes
  return { ...attributes, rel: [...new Set(['noreferrer', ...rel.split(' ').filter(Boolean)])].join(' ') }
}
