import { hash } from 'node:crypto'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { decodeText } from '../base/text/index.ts'

const HTML_TYPE = /^\s*text\/(?:vnd\.turbo-stream\.)?html\s*(?:;|$)/i
const ABOUT_THE_PAGE =
  /^(?:content-(?:type|length)|location|expires|surrogate-control|(?:.+-)?cache-control)$/

/** Whether a response with these headers is a page. `undefined` means that it has no type yet, so its body decides. */
export function isPageResponse(res: ServerResponse): boolean | undefined {
  const type = res.getHeader('content-type')
  if (type !== undefined && !HTML_TYPE.test(String(type))) return false
  const status = res.statusCode
  if (status < 200 || (status >= 204 && status <= 206) || (status >= 300 && status < 400)) return false
  const encoding = res.getHeader('content-encoding')
  if (encoding !== undefined && encoding !== 'identity') return false
  if (
    res.hasHeader('content-disposition') &&
    /^\s*attachment/i.test(String(res.getHeader('content-disposition')))
  ) {
    return false
  }
  // Express's own last-resort error page, on which nothing may load.
  if (status >= 400 && res.getHeader('content-security-policy') === "default-src 'none'") return false
  return type === undefined ? undefined : true
}

/** A length or a validator describes the whole body, so such a page is held until they can be brought in line. */
export function canStream(req: IncomingMessage, res: ServerResponse): boolean {
  if (
    req.method === 'HEAD' ||
    ['content-length', 'etag', 'last-modified'].some((name) => res.hasHeader(name))
  )
    return false
  return !/charset="?(?!utf-?8)\w/i.test(String(res.getHeader('content-type')))
}

/** Browsers show a response without a type as a page when it starts like one. */
export function startsLikeDocument(chunk: Buffer): boolean {
  return /^\ufeff?\s*<(?:!doctype html|html|head|body)[\s>]/i.test(chunk.toString('utf8', 0, 256))
}

/** Reads a body in the encoding that its mark, its header or its meta tag names. */
export function decodeHtml(res: ServerResponse, bytes: Buffer): string {
  const inHeader = /charset="?([\w-]+)/i.exec(String(res.getHeader('content-type')))?.[1]
  // Express says UTF-8 of every file, so that claim is worth less than the file's own.
  if (inHeader !== undefined && !/^utf-?8$/i.test(inHeader)) return decodeText(bytes, inHeader)
  return decodeText(bytes, /<meta[^>]*charset=["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 1024))?.[1])
}

/**
 * Drops what the headers say about the body as it was before tags went in: an unchanged template with a changed
 * asset is a changed page. Returns whether there was an ETag.
 */
export function forgetOriginalBody(res: ServerResponse): boolean {
  const hadEtag = res.hasHeader('etag')
  for (const name of ['etag', 'last-modified', 'accept-ranges']) {
    if (res.hasHeader(name)) res.removeHeader(name)
  }
  return hadEtag
}

/** Drops what the headers say about a page that failed. Above all, no cache may keep the error for the page's lifetime. */
export function prepareForErrorPage(res: ServerResponse): void {
  forgetOriginalBody(res)
  for (const name of res.getHeaderNames()) {
    const forbidsSharing =
      name.endsWith('-control') && /\b(?:private|no-store)\b/i.test(String(res.getHeader(name)))
    if (forbidsSharing) res.setHeader(name, 'no-store')
    else if (ABOUT_THE_PAGE.test(name)) res.removeHeader(name)
  }
  res.statusCode = 500
  res.statusMessage = ''
}

/** A changed page is always sent as UTF-8. The header outranks a meta tag that says otherwise. */
export function declareUtf8(res: ServerResponse): void {
  const type = String(res.getHeader('content-type') ?? 'text/html')
  if (!/charset="?utf-8/i.test(type)) res.setHeader('Content-Type', `${type.split(';')[0]}; charset=utf-8`)
}

/** The same ETag that Express gives these bytes. */
export function etagOf(bytes: Buffer, strength: 'weak' | 'strong' = 'weak'): string {
  const digest = hash('sha1', bytes, 'base64').slice(0, 27)
  return `${strength === 'weak' ? 'W/' : ''}"${bytes.length.toString(16)}-${digest}"`
}

export function markNotModified(res: ServerResponse): void {
  res.statusCode = 304
  for (const name of ['content-type', 'content-length', 'transfer-encoding']) res.removeHeader(name)
}
