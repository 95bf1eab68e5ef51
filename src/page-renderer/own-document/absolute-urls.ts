import { UsageError } from '../../base/errors/index.ts'
import { escapeHtml } from '../../base/html/index.ts'
import { rewriteUrls } from '../../pipeline/index.ts'
import {
  applyEdits,
  type Edit,
  readAttribute,
  readRawText,
  readToken,
  type Token,
} from '../document/index.ts'

type Absolute = (url: string) => string | undefined
type Rewrite = (value: string, absolute: Absolute) => string

const oneUrl: Rewrite = (value, absolute) => absolute(value.trim()) ?? value
const candidates: Rewrite = (value, absolute) =>
  value.replace(/(?<=^\s*|,\s+|\s[\d.]+[wx],)\/\S*/g, (url) => absolute(url) ?? url)

const IMPORTED_STRING = /@import\s*("\/[^"\n]*"|'\/[^'\n]*')/gi

const ATTRIBUTES: Readonly<Record<string, Rewrite>> = {
  href: oneUrl,
  src: oneUrl,
  'xlink:href': oneUrl,
  data: oneUrl,
  poster: oneUrl,
  action: oneUrl,
  formaction: oneUrl,
  background: oneUrl,
  srcset: candidates,
  imagesrcset: candidates,
  style: rewriteUrls,
}

/**
 * Puts the origin before each URL that starts with a slash, in attributes and in CSS. Others stay as they are: a mail
 * service may yet fill in `*|UNSUBSCRIBE|*`. `published` URLs are known to be ours, so they change wherever they stand.
 */
export function makeUrlsAbsolute(
  html: string,
  origin: string | undefined,
  published: readonly string[],
): string {
  const absolute: Absolute = (url) => {
    if (!url.startsWith('/')) return undefined
    if (url.startsWith('//')) return `${origin === undefined ? 'https:' : new URL(origin).protocol}${url}`
    if (origin !== undefined) return origin + url
    const message = `renderDocument() cannot make "${url}" absolute outside a request. Give it the option "origin", such as "https://shop.example".`
    throw new UsageError(3015, message, { url })
  }
  const edits: Edit[] = []
  for (let token = readToken(html, 0); token !== undefined; token = readToken(html, token.end)) {
    if (token.kind === 'start-tag' || token.kind === 'raw-text') edits.push(...editTag(html, token, absolute))
  }
  return published.reduce((text, url) => replaceUrl(text, url, absolute), applyEdits(html, edits))
}

/** Mails have URLs in text, in `<meta>` and in the comments that Outlook reads. One that has an origin by now stays. */
function replaceUrl(html: string, url: string, absolute: Absolute): string {
  const hasOrigin = (index: number): boolean => /[\w.:/\]-]/.test(html.charAt(index - 1))
  return html.replaceAll(url, (_, index: number) => (hasOrigin(index) ? url : (absolute(url) ?? url)))
}

function editTag(html: string, tag: Token, absolute: Absolute): Edit[] {
  const edits: Edit[] = []
  for (const [name, rewrite] of Object.entries(ATTRIBUTES)) {
    const attribute = readAttribute(html, tag, name)
    const value = attribute && rewrite(attribute.value, absolute)
    if (attribute === undefined || value === undefined || value === attribute.value) continue
    edits.push({ start: attribute.start, end: attribute.end, text: `${name}="${escapeHtml(value)}"` })
  }
  if (tag.kind === 'raw-text' && tag.name === 'style') {
    const css = readRawText(html, tag)
    const end = html.lastIndexOf('</', tag.end - 1)
    edits.push({ start: end - css.length, end, text: absoluteCss(css, absolute) })
  }
  return edits
}

/** An escape in a URL must not come back as the end tag that it hid. */
function absoluteCss(css: string, absolute: Absolute): string {
  const withFunctions = css.replace(IMPORTED_STRING, '@import url($1)')
  return rewriteUrls(withFunctions, (url) => absolute(url)?.replaceAll('<', '%3C'))
}
