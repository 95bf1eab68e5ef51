import { type PageRenderer, type PageStream, runWithPage } from '../page-renderer/index.ts'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'
import { HeldPage } from './held-page.ts'
import { canStream, declareUtf8, isPageResponse, startsLikeDocument } from './html-response.ts'
import { type Interceptor, type Method, type MethodName, stayOutermost } from './stay-outermost.ts'
import { applyHead, readWrite, type Write } from './write-arguments.ts'

export interface PageFiller {
  readonly page: PageRenderer
  inject(html: string): string
  /** Gives none when the page must be seen whole. */
  createStream(): PageStream | undefined
  finishHeaders(html: string): void
  fail(error: unknown): void
  breakOff(error: unknown): void
}

/**
 * - `undecided`: nothing was written.
 * - `holding`: it is a page, and nothing has left yet.
 * - `streaming`: its head has left.
 * - `passing`: it is no page, or the page is finished.
 * - `broken`: the page failed, and the rest of it is dropped.
 */
type State = 'undecided' | 'holding' | 'streaming' | 'passing' | 'broken'

/** How long a page that has failed waits for its writer to end. One that follows a log may never do so. */
const WRITER_GRACE_MS = 10_000

/** Catches HTML that leaves through `write()` and `end()`, and lets every other response pass at once. */
export class WrittenBody implements Interceptor {
  readonly #req: ExpressRequest
  readonly #res: ExpressResponse
  readonly #filler: PageFiller
  #state: State = 'undecided'
  #held: HeldPage | undefined
  #stream: PageStream | undefined
  /** Kept until the writer has ended, or its next pieces would land in the error page. */
  #failure: { readonly error: unknown; readonly timer: NodeJS.Timeout } | undefined

  constructor(req: ExpressRequest, res: ExpressResponse, filler: PageFiller) {
    this.#req = req
    this.#res = res
    this.#filler = filler
    stayOutermost(res, this)
  }

  intercept(name: MethodName, inner: Method, args: unknown[], isOutermost: boolean): unknown {
    if (this.#state === 'passing') return inner.apply(this.#res, args)
    if (name === 'write') return this.#write(inner, args, isOutermost)
    if (name === 'end') return this.#end(inner, args, isOutermost)
    if (name === 'writeHead') return this.#writeHead(inner, args)
    return this.#holds() ? undefined : inner.call(this.#res)
  }

  /** Nothing has left, so a whole body can still be sent in place of what was written. */
  get isOpen(): boolean {
    return this.#state === 'undecided' || this.#state === 'holding'
  }

  /** Drops what was held and lets the rest pass: the body is finished elsewhere. */
  release(): void {
    this.#become('passing')
  }

  /**
   * Gives the page up, for an error page to take its place. That waits a tick, so that what the failed writer still
   * does, such as the `end()` of `res.send(html).end()`, cannot finish the response first.
   */
  abandon(error: unknown): void {
    this.#become('broken')
    process.nextTick(() => {
      this.#become('undecided')
      this.#filler.fail(error)
    })
  }

  #become(state: State): void {
    if (this.#state === 'holding') Reflect.deleteProperty(this.#res, 'headersSent')
    this.#state = state
    this.#held = undefined
    clearTimeout(this.#failure?.timer)
    this.#failure = undefined
    if (state !== 'streaming') this.#stream = undefined
  }

  #holds(first?: Buffer): boolean {
    if (this.#state !== 'undecided') return this.#state === 'holding'
    const isPage = isPageResponse(this.#res) ?? (first !== undefined && startsLikeDocument(first))
    this.#state = isPage ? 'holding' : 'passing'
    // Error handlers ask this to learn whether the response has begun.
    if (isPage) Object.defineProperty(this.#res, 'headersSent', { configurable: true, value: true })
    return isPage
  }

  #writeHead(inner: Method, args: unknown[]): unknown {
    if (!this.isOpen) return inner.apply(this.#res, args)
    applyHead(this.#res, args)
    return this.#holds() ? this.#res : inner.call(this.#res, this.#res.statusCode)
  }

  /** Reads the arguments if they are a piece of a page. What an inner wrapper gets from a stream is our own output. */
  #take(args: unknown[], isOutermost: boolean): Write | undefined {
    // An error handler may answer with a redirect or with text, in place of a page that had begun.
    if (this.isOpen && isPageResponse(this.#res) === false) this.release()
    if (this.#state === 'passing' || (!isOutermost && !this.isOpen)) return undefined
    const write = readWrite(args)
    return write !== undefined && (!this.isOpen || this.#holds(write.chunk)) ? write : undefined
  }

  #write(inner: Method, args: unknown[], isOutermost: boolean): unknown {
    const res = this.#res
    const write = this.#take(args, isOutermost)
    if (write === undefined) return inner.apply(res, args)
    const wasHolding = this.#state === 'holding'
    const { chunk } = write
    const ready = chunk && this.#attempt(() => this.#passOn(chunk))
    if (write.callback !== undefined && !ready?.length) process.nextTick(write.callback)
    if (!ready?.length) return true

    const hasRoom = inner.call(res, ready)
    if (write.callback !== undefined) afterRoom(res, hasRoom, write.callback)
    // compression() would keep the head until it has much more.
    if (wasHolding) (res as { flush?(): void }).flush?.()
    return hasRoom
  }

  /** Gives the bytes that can leave now. */
  #passOn(chunk: Buffer): Buffer | undefined {
    if (this.#state !== 'holding') return this.#stream?.write(chunk)
    if (this.#held === undefined && canStream(this.#req, this.#res))
      this.#stream = this.#filler.createStream()
    this.#held ??= new HeldPage()
    this.#held.add(chunk)
    const start = this.#held.isTooLarge ? undefined : this.#stream?.write(chunk)
    if (start === undefined || !this.#stream?.hasBegun) return undefined
    this.#become('streaming')
    declareUtf8(this.#res)
    this.#filler.finishHeaders(start.toString())
    return start
  }

  #end(inner: Method, args: unknown[], isOutermost: boolean): unknown {
    const res = this.#res
    const write = this.#take(args, isOutermost)
    if (write === undefined) return inner.apply(res, args)
    // Wrappers such as compression() take no callback.
    if (write.callback !== undefined) res.once('finish', write.callback)
    const last = this.#attempt(() => ({ body: this.#finish(write.chunk) }))
    if (last !== undefined) return inner.call(res, last.body)
    if (this.#state === 'holding') this.abandon(this.#failure?.error)
    return res
  }

  #attempt<Result>(work: () => Result): Result | undefined {
    if (this.#failure !== undefined || this.#state === 'broken') return undefined
    try {
      return runWithPage(this.#filler.page, work)
    } catch (error) {
      if (this.#state === 'streaming') this.#breakOff(error)
      else this.#failure = { error, timer: setTimeout(() => this.#breakOff(error), WRITER_GRACE_MS).unref() }
      return undefined
    }
  }

  /** Closes the connection and reports the error, since no error page can be sent. */
  #breakOff(error: unknown): void {
    this.#become('broken')
    this.#filler.breakOff(error)
  }

  #finish(chunk: Buffer | undefined): Buffer | undefined {
    const [held, stream] = [this.#held ?? new HeldPage(), this.#state === 'streaming' && this.#stream]
    if (!stream && chunk !== undefined) held.add(chunk)
    const body = stream
      ? stream.end(chunk)
      : held.finish(this.#req, this.#res, (html) => this.#filler.inject(html))
    this.#become('passing')
    return body
  }
}

/** Wrappers such as compression() drop a callback, so it is called here, once the response can take more. */
function afterRoom(res: ExpressResponse, hasRoom: unknown, callback: () => void): void {
  if (hasRoom !== false || res.destroyed) {
    process.nextTick(callback)
    return
  }
  let isCalled = false
  const call = (): void => {
    res.off('close', call).off('drain', call)
    if (!isCalled) callback()
    isCalled = true
  }
  res.on('drain', call)
  res.on('close', call)
}
