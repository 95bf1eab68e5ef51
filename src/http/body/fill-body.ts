import { pipeline, Readable, Transform } from 'node:stream'
import { LimitError } from '../../base/errors/index.ts'
import { MAX_BUFFERED_BYTES, type PageStream, runWithPage } from '../../page-renderer/index.ts'
import type { Reply } from '../call.ts'
import type { Exchange } from '../exchange.ts'
import {
  canStream,
  declareUtf8,
  decodeHtml,
  describeNewBody,
  isEncodedPage,
  isPageResponse,
  startsLikeData,
} from './html-response.ts'

/** All of an answer's body. */
export type WholeBody = string | Uint8Array

/** Whether the answer is a page that has yet to get its tags. */
export function needsFilling(exchange: Exchange, reply: Reply): boolean {
  if (exchange.isFinished) return false
  const isPage = isPageResponse(reply) === true
  if (!isPage && isEncodedPage(reply) && exchange.page.assets.revision > 0) {
    exchange.warn('was compressed before its tags could go in. Put what compresses it before pagewright().')
  }
  return isPage
}

/**
 * For a framework that shows an answer's body before it sends it. Gives nothing unless that is a page without its
 * tags. A page that fails is made ready for the error page.
 */
export function fillBody(
  exchange: Exchange,
  reply: Reply,
  body: unknown,
): WholeBody | Promise<WholeBody | Readable> | undefined {
  const fail = (error: unknown): never => {
    exchange.reset(reply)
    throw error
  }
  if (!needsFilling(exchange, reply)) return undefined
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    const source = body instanceof ReadableStream ? Readable.fromWeb(body) : (body as Readable | null)
    return typeof source?.pipe === 'function' ? fillStream(exchange, reply, source).catch(fail) : undefined
  }
  try {
    const filled = fillOnceBuilt(exchange, reply, body)
    return filled instanceof Promise ? filled.catch(fail) : filled
  } catch (error) {
    return fail(error)
  }
}

/** As `fillWhole`, but it waits for a build that the page needs. */
export function fillOnceBuilt(
  exchange: Exchange,
  reply: Reply,
  body: WholeBody,
): WholeBody | Promise<WholeBody> {
  const fill = (): WholeBody => fillWhole(exchange, reply, body)
  return exchange.awaitedBuild(body)?.then(fill) ?? fill()
}

/** Gives a page with its tags, and brings the headers in line. With nothing to add, `body` itself comes back. */
export function fillWhole(exchange: Exchange, reply: Reply, body: WholeBody): WholeBody {
  const { req } = exchange.call
  const isLeftOut = req.method === 'HEAD' && body.length === 0
  const original = typeof body === 'string' ? body : decodeHtml(reply, body)
  const html = exchange.inject(original, reply, isLeftOut)
  return html === original ? body : describeNewBody(req, reply, isLeftOut ? undefined : html)
}

/**
 * Reads a page's stream until the headers are final. Gives the filled stream if its head can leave ahead of the rest,
 * or else the whole page.
 */
export function fillStream(
  exchange: Exchange,
  reply: Reply,
  source: Readable,
): Promise<WholeBody | Readable> {
  const page = new PageInPieces(exchange, reply)
  return new Promise((resolve, reject) => {
    const pass = (
      take: () => WholeBody | undefined,
      done: (error?: Error, bytes?: WholeBody) => void,
    ): void => {
      const building = exchange.awaitedBuild()
      if (building !== undefined) return void building.then(() => pass(take, done))
      let bytes: WholeBody | undefined
      try {
        bytes = take()
      } catch (error) {
        done(error as Error)
        return
      }
      if (bytes !== undefined) resolve(page.hasBegun ? filled : bytes)
      done(undefined, page.hasBegun ? bytes : undefined)
    }
    const filled = new Transform({
      transform: (chunk, _, done) => pass(() => page.write(chunk), done),
      flush: (done) => pass(() => page.end(), done),
    })
    pipeline(source, filled, (error) => error && reject(error))
    // Nobody reads a page that is still held, so nobody else would stop its source when the visitor leaves.
    const stop = (): void => {
      resolve('')
      filled.destroy()
    }
    if (exchange.call.res.destroyed) stop()
    else exchange.call.res.once('close', stop)
  })
}

/** A page that arrives in pieces. It is streamed where that is possible, and else held until it ends. */
export class PageInPieces {
  readonly #exchange: Exchange
  readonly #reply: Reply
  #stream: PageStream | undefined
  #held: Buffer[] = []
  #size = 0
  #isData = false

  constructor(exchange: Exchange, reply: Reply) {
    this.#exchange = exchange
    this.#reply = reply
  }

  /** Whether its head has left. */
  get hasBegun(): boolean {
    return this.#isData || this.#stream?.hasBegun === true
  }

  /** Gives the bytes that can leave now, and nothing until the head can. */
  write(data: string | Buffer): Buffer | undefined {
    const chunk = toBytes(data)
    if (this.#size === 0 && !this.#exchange.holdsWholePage) this.#isData ||= startsLikeData(chunk)
    if (this.#isData) return this.#pass(chunk)
    const [exchange, reply, hadBegun] = [this.#exchange, this.#reply, this.hasBegun]
    if (this.#size === 0 && canStream(exchange.call.req, reply)) this.#stream = exchange.createStream(reply)
    if (!hadBegun) this.#hold(chunk)
    const ready = runWithPage(exchange.page, () => this.#stream?.write(chunk))
    if (hadBegun) return ready
    if (!this.hasBegun) return undefined
    this.#held = []
    declareUtf8(reply)
    exchange.finish(reply)
    return ready
  }

  /** Gives all that has not left. */
  end(data: string | Buffer = ''): WholeBody {
    const stream = this.#stream
    if (this.#isData) return data
    if (stream?.hasBegun) return runWithPage(this.#exchange.page, () => stream.end(toBytes(data)))
    if (this.#size === 0) return fillWhole(this.#exchange, this.#reply, data)
    this.#hold(toBytes(data))
    return fillWhole(this.#exchange, this.#reply, Buffer.concat(this.#held))
  }

  #pass(chunk: Buffer): Buffer {
    if (!this.#exchange.isFinished) this.#exchange.finish(this.#reply)
    return chunk
  }

  #hold(chunk: Buffer): void {
    this.#held.push(chunk)
    this.#size += chunk.length
    if (this.#size <= MAX_BUFFERED_BYTES) return
    this.#held = []
    const message = `The response has ${this.#size} bytes of HTML or more, and at most ${MAX_BUFFERED_BYTES} are buffered. Leave out Content-Length and ETag, so that it is streamed.`
    throw new LimitError(5002, message, { limit: MAX_BUFFERED_BYTES, size: this.#size })
  }
}

function toBytes(data: string | Buffer): Buffer {
  return typeof data === 'string' ? Buffer.from(data) : data
}
