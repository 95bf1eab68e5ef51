import { Socket } from 'node:net'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'
import { etagOf, markNotModified } from './html-response.ts'
import { encodePage } from './page-bytes.ts'
import { endsUnwrapped } from './stay-outermost.ts'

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

/** Answers as `res.send()` does, with one pass over the page for its bytes and one for its ETag. */
export function sendPieces(
  req: ExpressRequest,
  res: ExpressResponse,
  pieces: readonly string[],
): ExpressResponse {
  // A wrapper or a mock socket may keep the bytes after the response has finished.
  const { bytes, release } = encodePage(pieces, res.socket instanceof Socket && endsUnwrapped(res))
  res.setHeader('Content-Length', String(bytes.length))
  const etag = req.app.get('etag')
  if (etag && !res.hasHeader('etag')) res.setHeader('ETag', etagOf(bytes, etag === 'strong' ? etag : 'weak'))
  if (req.fresh) markNotModified(res)
  return req.method === 'HEAD' || res.statusCode === 304 ? res.end(release) : res.end(bytes, release)
}
