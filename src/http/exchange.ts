import type { ServerResponse } from 'node:http'
import {
  concatenate,
  type PageHost,
  type PageRenderer,
  type PageStream,
  PageTrace,
  runWithPage,
} from '../page-renderer/index.ts'
import type { Pagewright } from '../pagewright.ts'
import { createAssetHelpers } from '../viewhelpers/index.ts'
import type { ExpressRequest, ExpressResponse, Next, RenderCallback } from './express-types.ts'
import {
  declareUtf8,
  decodeHtml,
  etagOf,
  forgetOriginalBody,
  isPageResponse,
  prepareForErrorPage,
} from './html-response.ts'
import { combinedEnvironment, type Mount, mountOf } from './mounts.ts'
import { canSendPieces, sendPieces } from './send-pieces.ts'
import { sendPolicy } from './send-policy.ts'
import { shareShapes } from './share-shapes.ts'
import { type PageFiller, WrittenBody } from './written-body.ts'

const EXCHANGE = Symbol('pagewright')

type JoinedResponse = ExpressResponse & { [EXCHANGE]?: Exchange }

/** Takes part in finishing a page. */
export interface ResponseStep {
  /** It needs all of the HTML, so the page is not streamed. */
  readonly holdsWholePage?: boolean
  /** May give other HTML to go on with. Not called for a streamed page. */
  beforeInject?(html: string): string | undefined
  /** Called while headers can still be set. For a streamed page, `html` is its start. */
  afterInject?(html: string): void
}

/** One request and its response, with the page that belongs to them. */
export class Exchange implements PageFiller, PageHost {
  readonly page: PageRenderer
  readonly #req: ExpressRequest
  readonly #res: ExpressResponse
  readonly #next: Next
  readonly #mounts: [Mount, ...Mount[]]
  readonly #body: WrittenBody
  #steps: readonly ResponseStep[] = []
  #followsFragments = false
  #rendersStarted = 0
  #rendersRunning = 0

  /** A request has one exchange, however often the middleware is mounted. */
  static join(req: ExpressRequest, res: JoinedResponse, pw: Pagewright, next: Next): Exchange {
    const exchange = res[EXCHANGE] ?? new Exchange(req, res, pw, next)
    res[EXCHANGE] = exchange
    exchange.#enter(pw)
    return exchange
  }

  /** There is none before `pagewright()` has seen the request. */
  static of(res: ServerResponse): Exchange | undefined {
    return (res as JoinedResponse)[EXCHANGE]
  }

  private constructor(req: ExpressRequest, res: ExpressResponse, pw: Pagewright, next: Next) {
    shareShapes(req, res)
    const mount = mountOf(pw, req)
    const page = pw.createPage()
    page.environment = mount.environment
    page.host = this
    this.page = page
    this.#req = req
    this.#res = res
    this.#next = next
    this.#mounts = [mount]
    this.#body = new WrittenBody(req, res, this)

    this.#askAppForNonce(pw)
    Object.assign(res, { page, assets: page.assets })
    res.locals.asset = createAssetHelpers(() => page.active)
    const send = currentMethod(res, 'send')
    const render = currentMethod(res, 'render')
    res.send = (body) => this.#send(send(), body)
    res.render = (view, options, callback) =>
      typeof options === 'function'
        ? this.#render(render(), view, {}, options as RenderCallback)
        : this.#render(render(), view, options, callback)
  }

  get request(): ExpressRequest {
    return this.#req
  }

  /** The Pagewright that the request met last. */
  get pagewright(): Pagewright {
    return (this.#mounts.at(-1) ?? this.#mounts[0]).pw
  }

  /** Whether a step needs all of the HTML before its tags go in. */
  get holdsWholePage(): boolean {
    return this.#steps.some((step) => step.holdsWholePage)
  }

  /** Getters are slow to define, so only a response with fragments or holes gets them. */
  followFragments(): void {
    if (this.#followsFragments) return
    this.#followsFragments = true
    Object.defineProperties(this.#res, {
      page: { get: () => this.page.active },
      assets: { get: () => this.page.active.assets },
    })
  }

  /** Sends what another page has rendered, in place of this request's own. */
  sendFinished({ page, html, bytes }: { page: PageRenderer; html: string; bytes: Buffer }): void {
    this.page.variesByLoader = page.variesByLoader
    this.finishHeaders(html, page)
    this.#body.release()
    declareUtf8(this.#res)
    this.#res.send(bytes)
  }

  /** Steps run in the order in which they were added. One that is added again keeps its place. */
  use(step: ResponseStep): void {
    if (!this.#steps.includes(step)) this.#steps = [...this.#steps, step]
  }

  inject(html: string): string {
    return concatenate(this.#injectInPieces(html))
  }

  #injectInPieces(html: string): string[] {
    this.#chooseEnvironment()
    const pieces = runWithPage(this.page, () =>
      this.page.injectInPieces(
        this.#steps.reduce((current, step) => step.beforeInject?.(current) ?? current, html),
      ),
    )
    this.finishHeaders(concatenate(pieces))
    return pieces
  }

  /** Hashes go into a header, so under that policy all inline code must be known first. */
  createStream(): PageStream | undefined {
    this.#chooseEnvironment()
    const needsAll = this.page.environment.csp?.mode === 'hash' || this.holdsWholePage
    return needsAll ? undefined : this.page.createStream()
  }

  finishHeaders(html: string, page = this.page): void {
    sendPolicy(this.#req, this.#res, page)
    for (const step of this.#steps) step.afterInject?.(html)
  }

  /**
   * Hands an error to Express instead of throwing it: `res.send()` is often called where nothing would catch it.
   * The error page starts empty, or it would fail on the same asset.
   */
  fail(error: unknown): void {
    if (this.#res.headersSent) {
      this.breakOff(error)
      return
    }
    this.page.updateState(this.#mounts[0].pw.createPage().getState())
    prepareForErrorPage(this.#res)
    this.#passOn(error)
  }

  /** Only a broken connection can still tell the browser that this page is not whole. */
  breakOff(error: unknown): void {
    this.#res.destroy()
    this.#passOn(error)
  }

  #passOn(error: unknown): void {
    const next = this.#req.next ?? this.#next
    next(error)
  }

  #enter(pw: Pagewright): void {
    if (this.#mounts.some((mount) => mount.pw === pw)) return
    const mount = mountOf(pw, this.#req)
    const shadowing = this.#mounts.find(({ base }) => base === mount.base)
    if (shadowing !== undefined) pw.files.mirrorInto(shadowing.pw.files)
    this.#mounts.push(mount)
    this.#chooseEnvironment()
    if (pw.environment.inspector || pw.environment.earlyHints)
      this.page.useTrace(this.page.trace ?? new PageTrace())
    this.#askAppForNonce(pw)
  }

  #askAppForNonce({ settings: { csp } }: Pagewright): void {
    if (csp?.nonce !== undefined) this.page.policy.takeNonceFrom(() => csp.nonce?.(this.#req, this.#res))
  }

  #chooseEnvironment(): void {
    if (this.#mounts.length > 1) this.page.environment = combinedEnvironment(this.#mounts, this.#req)
  }

  /** Tags go in before Express computes the ETag and the length, so both describe the final page. */
  #send(send: ExpressResponse['send'], body: unknown): ExpressResponse {
    const res = this.#res
    const isPage = this.#body.isOpen && isPageResponse(res)
    let original: string
    if (typeof body === 'string' && isPage !== false) original = body
    else if (body instanceof Uint8Array && isPage) original = decodeHtml(res, Buffer.from(body))
    else return send.call(res, body)

    let pieces: string[]
    try {
      pieces = this.#injectInPieces(original)
    } catch (error) {
      this.#body.abandon(error)
      return res
    }
    this.#body.release()
    const html = concatenate(pieces)
    if (html === original) return send.call(res, body)
    if (forgetOriginalBody(res)) res.setHeader('ETag', etagOf(Buffer.from(html)))
    declareUtf8(res)
    return canSendPieces(this.#req, res, send) ? sendPieces(this.#req, res, pieces) : send.call(res, html)
  }

  #render(
    render: ExpressResponse['render'],
    view: string,
    options?: object,
    callback?: RenderCallback,
  ): void {
    const page = this.page.active
    const before = page.getState()
    const startedAlone = this.#rendersRunning++ === 0
    const number = ++this.#rendersStarted
    const done: RenderCallback = (error, html) => {
      this.#rendersRunning = Math.max(0, this.#rendersRunning - 1)
      // A view that failed takes its assets back, unless another view may have added its own meanwhile.
      if (error && startedAlone && number === this.#rendersStarted) page.updateState(before)
      if (callback !== undefined) callback(error, html)
      else if (error) this.#passOn(error)
      else this.#res.send(html)
    }
    this.#chooseEnvironment()
    // This may be a pool's or an emitter's callback, running in another request's context.
    runWithPage(page, () => render.call(this.#res, view, options, done))
  }
}

/** Looks an inherited method up late, because a sub-app gives the response another prototype. */
function currentMethod<Name extends 'send' | 'render'>(
  res: ExpressResponse,
  name: Name,
): () => ExpressResponse[Name] {
  const own = Object.hasOwn(res, name) ? res[name] : undefined
  return () => own ?? Object.getPrototypeOf(res)[name]
}
