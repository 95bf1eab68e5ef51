import type { Locals } from '../asset-collector/index.ts'
import {
  hasRenderingListeners,
  namesLocalSources,
  type PageHost,
  type PageRenderer,
  type PageStream,
  PageTrace,
  runWithPage,
} from '../page-renderer/index.ts'
import type { Pagewright } from '../pagewright.ts'
import { type AssetHelpers, createAssetHelpers } from '../viewhelpers/index.ts'
import { isMarkup, prepareForErrorPage } from './body/html-response.ts'
import { type Call, pathOf, type Reply } from './call.ts'
import { combinedEnvironment, type Mount, mountOf } from './mounts.ts'
import { noteForeignPolicy, watchForLatePolicy } from './steps/foreign-policy.ts'
import { fragmentStep } from './steps/fragment-step.ts'
import type { ResponseStep } from './steps/response-step.ts'
import { sendPolicy } from './steps/send-policy.ts'

const EXCHANGE = Symbol('pagewright')
const WARNING_INTERVAL_MS = 60_000

const lastWarning = new WeakMap<Pagewright, number>()

type Anchor = { [EXCHANGE]?: Exchange }

const OWN_PAGE = Symbol('pagewright page')

type PageHolder = { readonly [OWN_PAGE]: PageRenderer }

// Shared by all responses. V8 keeps accessors in its old generation, so ones that closed over a page would keep it and
// its response alive until the next full collection.
const ACTIVE_PAGE = {
  page: {
    get(this: PageHolder) {
      return this[OWN_PAGE].active
    },
  },
  assets: {
    get(this: PageHolder) {
      return this[OWN_PAGE].active.assets
    },
  },
}

/** One request and its response, with the page that belongs to them. */
export class Exchange implements PageHost {
  readonly call: Call
  readonly page: PageRenderer
  /** What templates know as `asset`. */
  readonly helpers: AssetHelpers
  /** Called when a fragment or a hole first gets a page of its own. */
  onFirstFragment: (() => void) | undefined
  /** The answer has its tags. An error page that takes its place has none. */
  isFinished = false
  /** The body is from a view, and so is HTML even without a tag. */
  sendsView = false
  readonly #mounts: [Mount, ...Mount[]]
  readonly #steps: ResponseStep[]
  #viewsStarted = 0
  #viewsRunning = 0

  /** There is none before `pagewright()` has seen the request. */
  static of(anchor: object): Exchange | undefined {
    return (anchor as Anchor)[EXCHANGE]
  }

  constructor(call: Call, pw: Pagewright) {
    const mount = mountOf(pw, call)
    const page = pw.createPage()
    page.environment = mount.environment
    page.host = this
    this.call = call
    this.page = page
    this.helpers = createAssetHelpers(() => page.active)
    this.#mounts = [mount]
    this.#steps = [fragmentStep(call.req, page)]
    this.anchorAt(call.anchor)
    this.#askAppForNonce(pw)
  }

  /** The Pagewright that the request met last. */
  get pagewright(): Pagewright {
    return (this.#mounts.at(-1) ?? this.#mounts[0]).pw
  }

  /** Whether a step needs all of the HTML before its tags go in. */
  get holdsWholePage(): boolean {
    return this.#steps.some((step) => step.holdsWholePage)
  }

  anchorAt(anchor: object): void {
    ;(anchor as Anchor)[EXCHANGE] = this
  }

  /** The request meets a Pagewright again, or another one. */
  enter(call: Call, pw: Pagewright): this {
    if (this.#mounts.some((mount) => mount.pw === pw)) return this
    const mount = mountOf(pw, call)
    const shadowing = this.#mounts.find(({ base }) => base === mount.base)
    shadowing?.pw.serveFilesOf(pw)
    this.#mounts.push(mount)
    this.#chooseEnvironment()
    if (pw.environment.inspector || pw.environment.earlyHints)
      this.page.useTrace(this.page.trace ?? new PageTrace())
    this.#askAppForNonce(pw)
    return this
  }

  /** Gives `target` the properties `page` and `assets`. Inside a fragment they are the fragment's. */
  exposeOn(target: object): void {
    const { page } = this
    const holder = target as { page: PageRenderer; assets: unknown }
    holder.page = page
    holder.assets = page.assets
    // Getters are slow to define, so only a request with fragments or holes gets them.
    const followFragments = (): object =>
      Object.defineProperties(Object.assign(target, { [OWN_PAGE]: page }), ACTIVE_PAGE)
    this.onFirstFragment = followFragments
  }

  /** Steps run in the order in which they were added. */
  use(step: ResponseStep): void {
    this.#steps.push(step)
  }

  /** Call the result when the view has ended. Given an error, it takes back what the view has added to the page. */
  startUndoableView(): (error?: unknown) => void {
    const page = this.page.active
    const before = page.getState()
    const startedAlone = this.#viewsRunning++ === 0
    const number = ++this.#viewsStarted
    this.#chooseEnvironment()
    return (error) => {
      this.#viewsRunning = Math.max(0, this.#viewsRunning - 1)
      // Another view may have added its own meanwhile.
      if (error && startedAlone && number === this.#viewsStarted) page.updateState(before)
    }
  }

  /** Runs `render` as an undoable view, and puts its layout's assets before its own. */
  async renderView<Result>(render: () => Result, locals?: Locals): Promise<Awaited<Result>> {
    const endView = this.startUndoableView()
    const endRender = this.page.active.assets.views.startRender(locals)
    try {
      const result = await render()
      endRender(result)
      endView()
      return result
    } catch (error) {
      endRender()
      endView(error)
      throw error
    }
  }

  /**
   * Gives a promise while the bundle is being built and the answer needs it. `body` is left out for a page that is
   * still being written, and so may yet ask for anything.
   */
  awaitedBuild(body?: string | Uint8Array): Promise<void> | undefined {
    this.#chooseEnvironment()
    const { page } = this
    const building = page.environment.resolver.pendingBuild?.()
    if (building === undefined || body === undefined) return building
    const text = typeof body === 'string' ? body : Buffer.from(body).toString()
    if (text !== '' && !this.sendsView && !isMarkup(text)) return undefined
    return hasRenderingListeners(page.environment.dispatchers) || namesLocalSources(page.getState())
      ? building
      : undefined
  }

  /** Tells the page whether its CSS and the loader may be inline. */
  notePolicy(reply: Pick<Reply, 'getHeader'>): void {
    noteForeignPolicy(this.page, reply, { pw: this.pagewright, call: this.call }, this.#mounts[0])
  }

  /** Puts the tags in and sets the headers. Text gets no tags, unless `isHtml` vouches for it or the loader asks. */
  inject(body: string, reply: Reply, isHtml = false): string {
    const { page } = this
    this.#chooseEnvironment()
    this.notePolicy(reply)
    const filled = runWithPage(page, () => {
      const html = this.#steps.reduce((current, step) => step.beforeInject?.(current, reply) ?? current, body)
      return isHtml || this.sendsView || page.plan !== undefined || isMarkup(html) ? page.inject(html) : html
    })
    this.finish(reply)
    return filled
  }

  /** Hashes go into a header, so under that policy all inline code must be known first. */
  createStream(reply: Reply): PageStream | undefined {
    this.#chooseEnvironment()
    this.notePolicy(reply)
    const needsAll = this.page.environment.csp?.mode === 'hash' || this.holdsWholePage
    return needsAll ? undefined : this.page.createStream()
  }

  /** Sets the headers for the tags that `page` has written. No further tags go into this answer. */
  finish(reply: Reply, page = this.page): void {
    this.page.variesByLoader = page.variesByLoader
    const problem = sendPolicy(this.call.req, reply, page)
    if (problem !== undefined) this.warn(problem)
    if (page.hasInlinedFiles || page.hasInlineLoader) watchForLatePolicy(this.pagewright, this.call, page)
    for (const step of this.#steps) step.afterInject?.(reply)
    this.isFinished = true
  }

  /** Makes way for an error page. That starts empty, or it would fail on the same asset. */
  reset(reply: Reply): void {
    this.page.updateState(this.page.createSibling().getState())
    this.isFinished = false
    prepareForErrorPage(reply)
  }

  /** Logs what is wrong with this page. An app gets one such warning a minute. */
  warn(problem: string): void {
    const pw = this.pagewright
    if (Date.now() - (lastWarning.get(pw) ?? 0) < WARNING_INTERVAL_MS) return
    lastWarning.set(pw, Date.now())
    pw.settings.logger.warn(`The page ${pathOf(this.call.url)} ${problem}`)
  }

  #askAppForNonce({ settings: { csp } }: Pagewright): void {
    const { call } = this
    if (csp?.nonce !== undefined) this.page.policy.takeNonceFrom(() => csp.nonce?.(call.req, call.res))
  }

  #chooseEnvironment(): void {
    if (this.#mounts.length > 1) this.page.environment = combinedEnvironment(this.#mounts)
  }
}
