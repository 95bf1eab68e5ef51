import { createHash } from 'node:crypto'
import { concatenate } from '../page-renderer/index.ts'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'

/** Whether `sendPieces` does all that this `send` would: nobody has wrapped it, and ETags are Express's own. */
export function canSendPieces(
  req: ExpressRequest,
  res: ExpressResponse,
  send: ExpressResponse['send'],
): boolean {
  const isOwn = (holder: object | undefined): boolean => holder !== undefined && Object.hasOwn(holder, 'send')
  for (let app: ExpressRequest['app'] | undefined = req.app; app !== undefined; app = app.parent) {
    if (isOwn(app.response)) return false
  }
  const isPlain = send === Object.getPrototypeOf(res).send && send.name === 'send'
  return isPlain && !res.hasHeader('transfer-encoding') && typeof req.app.get('etag') !== 'function'
}

/**
 * Answers as `res.send()` does, but hands the page to the socket as text. A Buffer of its size for each request is
 * fresh memory outside the heap, which costs page faults and full collections.
 */
export function sendPieces(
  req: ExpressRequest,
  res: ExpressResponse,
  pieces: readonly string[],
): ExpressResponse {
  const length = pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0)
  res.setHeader('Content-Length', String(length))
  const etag = req.app.get('etag')
  if (etag && !res.hasHeader('etag')) {
    const hash = createHash('sha1')
    for (const piece of pieces) hash.update(piece)
    res.setHeader(
      'ETag',
      `${etag === 'strong' ? '' : 'W/'}"${length.toString(16)}-${hash.digest('base64').slice(0, 27)}"`,
    )
  }
  if (req.fresh) return markNotModified(res).end()
  return req.method === 'HEAD' ? res.end() : res.end(concatenate(pieces))
}

export function markNotModified(res: ExpressResponse): ExpressResponse {
  res.statusCode = 304
  for (const name of ['content-type', 'content-length', 'transfer-encoding']) res.removeHeader(name)
  return res
}
