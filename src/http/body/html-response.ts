import { hash } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { decodeText } from '../../base/text/index.ts'
import { isDocument } from '../../page-renderer/index.ts'
import { loadFresh } from '../../pipeline/index.ts'
import type { Reply } from '../call.ts'
import { headerText } from '../headers.ts'

const HTML_TYPE = /^\s*text\/(?:vnd\.turbo-stream\.)?html\s*(?:;|$)/i
const TAG = /<(?:!--|!doctype|\/?[a-z][\w:.-]*(?:(?:\s[^<>]*)?\/?>|[\s/]+[\w:@.-]+=["']))/i
const ABOUT_THE_PAGE =
  /^(?:content-(?:type|length)|location|expires|surrogate-control|(?:.+-)?cache-control)$/
const VALIDATORS = ['etag', 'last-modified']

/** Whether a response with these headers is a page. `undefined` means that it has no type yet, so its body decides. */
export function isPageResponse(reply: Reply): boolean | undefined {
  const type = reply.getHeader('content-type')
  if (type !== undefined && !HTML_TYPE.test(String(type))) return false
  const status = reply.statusCode
  if (status < 200 || (status >= 204 && status <= 206) || (status >= 300 && status < 400)) return false
  if (isEncoded(reply) || /^\s*attachment/i.test(headerText(reply, 'content-disposition'))) return false
  // The last-resort error page of Express and Connect, on which nothing may load.
  if (status >= 400 && reply.getHeader('content-security-policy') === "default-src 'none'") return false
  return type === undefined ? undefined : true
}

export function isEncodedPage(reply: Reply): boolean {
  return isEncoded(reply) && HTML_TYPE.test(headerText(reply, 'content-type'))
}

function isEncoded(reply: Reply): boolean {
  const encoding = reply.getHeader('content-encoding')
  return encoding !== undefined && String(encoding).toLowerCase() !== 'identity'
}

/** Frameworks call any text HTML: also a health check's `OK`, JSON that holds tags, and a feed. */
export function isMarkup(body: string): boolean {
  if (/^\s*<\?xml/.test(body)) return isDocument(body) || (/<svg\b/.test(body) && !/<\/svg>\s*$/.test(body))
  return TAG.test(body) && !(/^\s*["[{]/.test(body) && isJson(body))
}

/** The same for a stream, of which only the start is known. */
export function startsLikeData(chunk: Buffer): boolean {
  return /^\s*(?:\{\s*"|\[\s*["[{]|<\?xml[^>]*>\s*<(?!html|svg)[a-z?])/i.test(
    chunk.toString('latin1', 0, 256),
  )
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/** A length or a validator describes the whole body, so such a page is held until they can be brought in line. */
export function canStream(req: IncomingMessage, reply: Reply): boolean {
  const isDescribed = ['content-length', ...VALIDATORS].some((name) => reply.getHeader(name) !== undefined)
  const isUtf8 = !/charset="?(?!utf-?8)\w/i.test(headerText(reply, 'content-type'))
  return req.method !== 'HEAD' && !isDescribed && isUtf8
}

/** Browsers show a response without a type as a page when it starts like one. */
export function startsLikeDocument(chunk: string | Buffer): boolean {
  return /^\ufeff?\s*<(?:!doctype html|html|head|body)[\s>]/i.test(String(chunk.slice(0, 256)))
}

/** Reads a body in the encoding that its mark, its header or its meta tag names. */
export function decodeHtml(reply: Reply, { buffer, byteOffset, length }: Uint8Array): string {
  const bytes = Buffer.from(buffer, byteOffset, length)
  const inHeader = /charset="?([\w-]+)/i.exec(headerText(reply, 'content-type'))?.[1]
  // Frameworks say UTF-8 of every file, so that claim is worth less than the file's own.
  if (inHeader !== undefined && !/^utf-?8$/i.test(inHeader)) return decodeText(bytes, inHeader)
  return decodeText(bytes, /<meta[^>]*charset=["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 1024))?.[1])
}

/**
 * Has the headers describe the page with its tags: an unchanged template with a changed asset is a changed page.
 * Gives the body to send. `html` is absent where the handler has left it out for HEAD.
 */
export function describeNewBody(req: IncomingMessage, reply: Reply, html: string | undefined): string {
  const hadEtag = reply.getHeader('etag') !== undefined
  const hadLength = reply.getHeader('content-length') !== undefined
  removeHeaders(reply, [...VALIDATORS, 'accept-ranges'])
  declareUtf8(reply)
  if (html === undefined) reply.removeHeader('content-length')
  else if (hadLength) reply.setHeader('Content-Length', Buffer.byteLength(html))
  if (html === undefined || !hadEtag) return html ?? ''

  const etag = `W/"${Buffer.byteLength(html).toString(16)}-${hash('sha1', html, 'base64').slice(0, 27)}"`
  reply.setHeader('ETag', etag)
  const isRead = (req.method === 'GET' || req.method === 'HEAD') && reply.statusCode < 300
  if (!isRead || !loadFresh()(req.headers, { etag })) return html
  reply.statusCode = 304
  removeHeaders(reply, ['content-type', 'content-length', 'transfer-encoding'])
  return ''
}

/** Drops what the headers say about a page that failed. Above all, no cache may keep the error for the page's lifetime. */
export function prepareForErrorPage(reply: Reply): void {
  removeHeaders(reply, [...VALIDATORS, 'accept-ranges'])
  for (const name of reply.getHeaderNames()) {
    const forbidsSharing =
      name.endsWith('-control') && /\b(?:private|no-store)\b/i.test(headerText(reply, name))
    if (forbidsSharing) reply.setHeader(name, 'no-store')
    else if (ABOUT_THE_PAGE.test(name)) reply.removeHeader(name)
  }
  reply.statusCode = 500
}

/** A changed page is always sent as UTF-8. The header outranks a meta tag that says otherwise. */
export function declareUtf8(reply: Reply): void {
  const type = headerText(reply, 'content-type') || 'text/html'
  if (!/charset="?utf-8/i.test(type)) reply.setHeader('Content-Type', `${type.split(';')[0]}; charset=utf-8`)
}

function removeHeaders(reply: Reply, names: readonly string[]): void {
  for (const name of names) if (reply.getHeader(name) !== undefined) reply.removeHeader(name)
}
