import { LimitError } from '../errors/index.ts'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'
import {
  declareUtf8,
  decodeHtml,
  etagOf,
  forgetOriginalBody,
  isPageResponse,
  startsLikeDocument,
} from './html-response.ts'
import { type Method, stayOutermost } from './stay-outermost.ts'
import { applyHead, readWrite, type Write } from './write-arguments.ts'

const MAX_BUFFERED_BYTES = 64 * 1024 * 1024

export interface PageFiller {
  inject(html: string): string
  fail(error: unknown): void
}

/** Catches HTML that leaves through `write()` and `end()`, and lets every other response pass at once. */
export class WrittenBody {
  readonly #req: ExpressRequest
  readonly #res: ExpressResponse
  readonly #filler: PageFiller
  #state: 'undecided' | 'holding' | 'passing' = 'undecided'
  #chunks: Buffer[] = []
  #size = 0

  constructor(req: ExpressRequest, res: ExpressResponse, filler: PageFiller) {
    this.#req = req
    this.#res = res
    this.#filler = filler
    stayOutermost(res, 'writeHead', (inner, args) => this.#writeHead(inner, args))
    stayOutermost(res, 'flushHeaders', (inner) => (this.#holds() ? undefined : inner.call(res)))
    stayOutermost(res, 'write', (inner, args) => this.#write(inner, args))
    stayOutermost(res, 'end', (inner, args) => this.#end(inner, args))
  }

  get isPassing(): boolean {
    return this.#state === 'passing'
  }

  /** Drops what was held and lets the rest pass: the body is finished elsewhere. */
  release(): void {
    this.#reset('passing')
  }

  #reset(state: 'undecided' | 'passing'): void {
    if (this.#state === 'holding') Reflect.deleteProperty(this.#res, 'headersSent')
    this.#state = state
    this.#chunks = []
    this.#size = 0
  }

  #holds(first?: Buffer): boolean {
    if (this.#state === 'undecided') {
      const isPage = isPageResponse(this.#res) ?? (first !== undefined && startsLikeDocument(first))
      this.#state = isPage ? 'holding' : 'passing'
      // Error handlers ask this to learn whether the response has begun.
      if (isPage) Object.defineProperty(this.#res, 'headersSent', { configurable: true, value: true })
    }
    return this.#state === 'holding'
  }

  #writeHead(inner: Method, args: unknown[]): unknown {
    if (this.#state === 'passing') return inner.apply(this.#res, args)
    applyHead(this.#res, args)
    return this.#holds() ? this.#res : inner.call(this.#res, this.#res.statusCode)
  }

  /** Keeps the chunk if the response is a page. */
  #take(args: unknown[]): Write | undefined {
    if (this.#state === 'undecided' && isPageResponse(this.#res) === false) this.#state = 'passing'
    if (this.#state === 'passing') return undefined
    const write = readWrite(args)
    if (write === undefined || !this.#holds(write.chunk)) return undefined
    this.#size += write.chunk?.length ?? 0
    if (this.#size > MAX_BUFFERED_BYTES) this.#chunks = []
    else if (write.chunk !== undefined) this.#chunks.push(write.chunk)
    return write
  }

  #write(inner: Method, args: unknown[]): unknown {
    const write = this.#take(args)
    if (write === undefined) return inner.apply(this.#res, args)
    if (write.callback !== undefined) process.nextTick(write.callback)
    return true
  }

  #end(inner: Method, args: unknown[]): unknown {
    const res = this.#res
    const write = this.#take(args)
    if (write === undefined) return inner.apply(res, args)
    let body: Buffer | undefined
    try {
      body = this.#finish()
    } catch (error) {
      this.#reset('undecided')
      if (write.callback !== undefined) res.once('finish', write.callback)
      this.#filler.fail(error)
      return res
    }
    // Wrappers such as compression() take no callback in end().
    if (write.callback !== undefined) res.once('finish', write.callback)
    return inner.call(res, body)
  }

  /** The final body, with the headers brought in line. */
  #finish(): Buffer | undefined {
    const res = this.#res
    if (this.#size > MAX_BUFFERED_BYTES) {
      const message = `The response has ${this.#size} bytes of HTML, and at most ${MAX_BUFFERED_BYTES} are buffered. Split the page, or send it from a route before pagewright().`
      throw new LimitError(5002, message, { limit: MAX_BUFFERED_BYTES, size: this.#size })
    }
    const bytes = Buffer.concat(this.#chunks)
    const original = decodeHtml(res, bytes)
    const html = this.#filler.inject(original)
    this.#reset('passing')
    if (html === original) return bytes

    const hadEtag = forgetOriginalBody(res)
    declareUtf8(res)
    if (this.#req.method === 'HEAD' && bytes.length === 0) {
      res.removeHeader('content-length')
      return undefined
    }
    const body = Buffer.from(html)
    if (hadEtag) res.setHeader('ETag', etagOf(body))
    if (hadEtag && this.#req.fresh) {
      res.statusCode = 304
      for (const name of ['content-type', 'content-length']) res.removeHeader(name)
      return undefined
    }
    if (!res.hasHeader('transfer-encoding')) res.setHeader('Content-Length', body.length)
    return body
  }
}
