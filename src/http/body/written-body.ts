import type { ServerResponse } from 'node:http'
import { runWithPage } from '../../page-renderer/index.ts'
import type { Next } from '../call.ts'
import type { Exchange } from '../exchange.ts'
import {
  type Interceptor,
  type Method,
  type MethodName,
  pretendEnded,
  pretendSent,
  stayOutermost,
} from '../node-internals.ts'
import { PageInPieces } from './fill-body.ts'
import { isPageResponse, startsLikeDocument } from './html-response.ts'
import { applyHead, readWrite, type Write } from './write-arguments.ts'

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
/** A writer that never pauses would fill the memory while the bundle is built. */
const MAX_POSTPONED_CALLS = 10_000

/** Catches HTML that leaves through `write()` and `end()`, and lets every other response pass at once. */
export class WrittenBody implements Interceptor {
  readonly #exchange: Exchange
  readonly #res: ServerResponse
  readonly #report: Next
  #state: State = 'undecided'
  #page: PageInPieces | undefined
  /** Kept until the writer has ended, or its next pieces would land in the error page. */
  #failure: { readonly error: unknown; readonly timer: NodeJS.Timeout } | undefined
  /** What the writer has done since its page began to wait for the build. */
  #postponed: (() => unknown)[] | undefined
  #hasWaited = false

  /** Errors go to `report` instead of being thrown: a response is often written where nothing would catch them. */
  constructor(exchange: Exchange, report: Next) {
    this.#exchange = exchange
    this.#res = exchange.call.res
    this.#report = report
    stayOutermost(this.#res, this)
  }

  intercept(name: MethodName, inner: Method, args: unknown[], isOutermost: boolean): unknown {
    if (this.#postponed !== undefined) {
      if (this.#postponed.push(() => this.intercept(name, inner, args, isOutermost)) > MAX_POSTPONED_CALLS)
        this.#resume()
      return name === 'write' || this.#res
    }
    if (this.#state === 'undecided' && this.#exchange.isFinished) this.release()
    if (this.#state === 'passing') return inner.apply(this.#res, args)
    if (name === 'end') return this.#end(inner, args, isOutermost)
    const result =
      name === 'write' ? this.#write(inner, args, isOutermost) : this.#sendHead(name, inner, args)
    if (this.#state === 'holding') pretendSent(this.#res, true)
    return result
  }

  /** Nothing has left, so a whole body can still be sent in place of what was written. */
  get isOpen(): boolean {
    return this.#state === 'undecided' || this.#state === 'holding'
  }

  /** Whether the page must wait for the build. If so, `work` is done after that, and then what the writer did meanwhile. */
  postpones(body: string | Uint8Array | undefined, work: () => unknown): boolean {
    if (this.#postponed !== undefined) return this.#postponed.push(work) > 0
    const building = this.isOpen && !this.#hasWaited ? this.#exchange.awaitedBuild(body) : undefined
    if (building === undefined) return false
    this.#postponed = [work]
    pretendSent(this.#res, true)
    pretendEnded(this.#res, body !== undefined)
    void building.then(() => this.#resume())
    return true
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
      if (this.#res.headersSent) return this.#breakOff(error)
      this.#become('undecided')
      this.#exchange.reset(this.#res)
      if (this.#exchange.call.req.httpVersionMajor < 2) this.#res.statusMessage = ''
      this.#report(error)
    })
  }

  #resume(): void {
    const postponed = this.#postponed
    if (postponed === undefined) return
    this.#postponed = undefined
    this.#hasWaited = true
    pretendEnded(this.#res, false)
    pretendSent(this.#res, false)
    try {
      for (const work of postponed) runWithPage(this.#exchange.page, work)
    } catch (error) {
      this.#report(error)
    }
  }

  #become(state: State): void {
    if (this.#state === 'holding') pretendSent(this.#res, false)
    this.#state = state
    clearTimeout(this.#failure?.timer)
    this.#failure = undefined
    if (state !== 'streaming') this.#page = undefined
  }

  #holds(first?: string | Buffer): boolean {
    if (this.#state !== 'undecided') return this.#state === 'holding'
    const isPage = isPageResponse(this.#res) ?? (first !== undefined && startsLikeDocument(first))
    this.#state = isPage ? 'holding' : 'passing'
    return isPage
  }

  #sendHead(name: MethodName, inner: Method, args: unknown[]): unknown {
    if (name === 'flushHeaders') return this.#holds() ? undefined : inner.call(this.#res)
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
    return write !== undefined && (!this.isOpen || this.#holds(write.data)) ? write : undefined
  }

  #write(inner: Method, args: unknown[], isOutermost: boolean): unknown {
    const res = this.#res
    const write = this.#take(args, isOutermost)
    if (write === undefined) return inner.apply(res, args)
    if (this.postpones(undefined, () => this.intercept('write', inner, args, isOutermost))) return true
    const { data, callback } = write
    const ready = data === undefined ? undefined : this.#attempt((page) => page.write(data))
    const isHead = ready !== undefined && this.#state === 'holding'
    if (isHead) this.#become('streaming')
    if (callback !== undefined && !ready?.length) process.nextTick(callback)
    if (!ready?.length) return true

    const hasRoom = inner.call(res, ready)
    if (callback !== undefined) afterRoom(res, hasRoom, callback)
    // compression() would keep the head until it has much more.
    if (isHead) (res as { flush?(): void }).flush?.()
    return hasRoom
  }

  #end(inner: Method, args: unknown[], isOutermost: boolean): unknown {
    const res = this.#res
    const write = this.#take(args, isOutermost)
    if (write === undefined) return inner.apply(res, args)
    if (this.postpones(write.data ?? '', () => this.intercept('end', inner, args, isOutermost))) return res
    // Wrappers such as compression() take no callback.
    if (write.callback !== undefined) res.once('finish', write.callback)
    const rest = this.#attempt((page) => page.end(write.data))
    if (rest !== undefined) {
      const isWhole = this.#state === 'holding' && rest.length > 0 && !res.hasHeader('transfer-encoding')
      if (isWhole) res.setHeader('Content-Length', Buffer.byteLength(rest))
      this.#become('passing')
      return inner.call(res, rest)
    }
    if (this.#state === 'holding') this.abandon(this.#failure?.error)
    return res
  }

  #attempt<Result>(work: (page: PageInPieces) => Result): Result | undefined {
    if (this.#failure !== undefined || this.#state === 'broken') return undefined
    try {
      this.#page ??= new PageInPieces(this.#exchange, this.#res)
      return work(this.#page)
    } catch (error) {
      if (this.#state === 'streaming') this.#breakOff(error)
      else this.#failure = { error, timer: setTimeout(() => this.#breakOff(error), WRITER_GRACE_MS).unref() }
      return undefined
    }
  }

  /** No error page can be sent, so only a broken connection can tell the browser that this page is not whole. */
  #breakOff(error: unknown): void {
    this.#become('broken')
    this.#res.destroy()
    this.#report(error)
  }
}

/** Wrappers such as compression() drop a callback, so it is called here, once the response can take more. */
function afterRoom(res: ServerResponse, hasRoom: unknown, callback: () => void): void {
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
