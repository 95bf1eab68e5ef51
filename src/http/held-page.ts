import { LimitError } from '../base/errors/index.ts'
import { MAX_BUFFERED_BYTES } from '../page-renderer/index.ts'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'
import { declareUtf8, decodeHtml, etagOf, forgetOriginalBody, markNotModified } from './html-response.ts'

/** The pieces of a page that is sent at once when it ends. */
export class HeldPage {
  #chunks: Buffer[] = []
  #size = 0

  /** Beyond the limit pieces are only counted: an error page can't be sent while their writer goes on. */
  add(chunk: Buffer): void {
    this.#size += chunk.length
    if (this.isTooLarge) this.#chunks = []
    else this.#chunks.push(chunk)
  }

  get isTooLarge(): boolean {
    return this.#size > MAX_BUFFERED_BYTES
  }

  /** The final body, with the headers brought in line. */
  finish(req: ExpressRequest, res: ExpressResponse, inject: (html: string) => string): Buffer | undefined {
    if (this.isTooLarge) {
      const message = `The response has ${this.#size} bytes of HTML, and at most ${MAX_BUFFERED_BYTES} are buffered. Leave out Content-Length and ETag, so that it is streamed.`
      throw new LimitError(5002, message, { limit: MAX_BUFFERED_BYTES, size: this.#size })
    }
    const bytes = Buffer.concat(this.#chunks)
    const original = decodeHtml(res, bytes)
    const html = inject(original)
    if (html === original) return bytes

    const hadEtag = forgetOriginalBody(res)
    declareUtf8(res)
    if (req.method === 'HEAD' && bytes.length === 0) {
      res.removeHeader('content-length')
      return undefined
    }
    const body = Buffer.from(html)
    if (hadEtag) res.setHeader('ETag', etagOf(body))
    if (hadEtag && req.fresh) {
      markNotModified(res)
      return undefined
    }
    if (!res.hasHeader('transfer-encoding')) res.setHeader('Content-Length', body.length)
    return body
  }
}
