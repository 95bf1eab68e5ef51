import { readFile } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import * as express from '../../adapters/express/index.ts'
import { answerThroughNode, FetchCall, FetchReply } from '../../adapters/fetch/index.ts'
import * as node from '../../adapters/node/index.ts'
import { siteFoldersIn } from '../../base/configuration/index.ts'
import { rejectUnknownOptions, UsageError } from '../../base/errors/index.ts'
import { Exchange, fillWithoutRequest, type Next, sendFailure } from '../../http/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { DataHandler, type DataHandlerOptions, type User } from '../data-handler/index.ts'
import { setAnswerHeaders, tellSharedCaches } from './answer-headers.ts'
import { isAnswer } from './answering/index.ts'
import type { SiteEnvironment } from './contract/index.ts'
import { allStoragesOf } from './files/index.ts'
import { removeImagesOfChanged } from './media/index.ts'
import { serveRequest } from './serve-request.ts'
import {
  canRunOn,
  checkSiteOptions,
  createHome,
  createRegistries,
  pagewrightFor,
  type SiteOptions,
} from './setup/index.ts'
import { SiteRuntime, type Viewpoint } from './site-runtime.ts'

/** What `site.render` gives. */
export interface SiteResponse {
  readonly status: number
  readonly headers: Headers
  readonly body: string
}

/** Middleware for Express and Node that serves a site's pages and files, and passes other requests on. */
export interface Site {
  /** Without `next`, what is not the site's is a 404. */
  (req: IncomingMessage, res: ServerResponse, next?: Next): void
  /** The same as a fetch handler. What is not the site's is a 404. */
  fetch(request: Request): Promise<Response>
  /** Renders a page without a server, also as it will look in a workspace or at another time. */
  render(url: string | URL, viewpoint?: Viewpoint): Promise<SiteResponse>
  /** A DataHandler that knows the site's languages, and flushes its cache. */
  dataHandler(user: User, options?: Omit<DataHandlerOptions, 'user' | 'cache'>): DataHandler
  /** Removes whatever has one of these cache tags. */
  flushByTags(tags: readonly string[]): Promise<void>
  /** Stops looking for other processes' changes, and Vite's development server if the site has started one. */
  close(): Promise<void>
  /** @internal For record sync, which needs the languages and stdWrap but no page. */
  createEnvironment(): SiteEnvironment
}

/**
 * Serves a site from TypoScript and records.
 *
 * @example
 * const site = createSite({ root: import.meta.dirname, database })
 * app.use(site)
 * await site.dataHandler({ admin: true }).run({ data: { pages: { 1: { title: 'Welcome' } } } })
 */
export function createSite(options: SiteOptions): Site {
  const site = new SiteHost(options)
  const middleware = (req: IncomingMessage, res: ServerResponse, next?: Next): void =>
    site.handle(req, res, next ?? (() => sendFailure(res, 404)))
  return Object.assign(middleware, {
    fetch: (request: Request) =>
      answerThroughNode(request, (req, res, next) => {
        FetchCall.exchangeOf(request, 'a copy')?.anchorAt(res)
        site.handle(req, res, next)
      }),
    render: site.render.bind(site),
    dataHandler: site.dataHandler.bind(site),
    flushByTags: site.flushByTags.bind(site),
    close: site.close.bind(site),
    createEnvironment: site.createEnvironment.bind(site),
  })
}

/** Which Pagewright a site runs on may show only with the first request. */
class SiteHost {
  readonly #options: SiteOptions
  readonly #settings: ReturnType<typeof checkSiteOptions>
  readonly #registries: ReturnType<typeof createRegistries>
  readonly #own: Pagewright
  readonly #runtimes = new Map<Pagewright, SiteRuntime>()
  #current: Pagewright
  #middleware: node.PagewrightMiddleware | undefined

  constructor(options: SiteOptions) {
    this.#settings = checkSiteOptions(options)
    this.#registries = createRegistries(options)
    this.#options = options
    this.#own = pagewrightFor(options)
    this.#current = this.#own
    // Mistakes in a project's YAML show at the start.
    if (this.#isProject) this.#runtimeOn(this.#own)
  }

  handle(req: IncomingMessage, res: ServerResponse, next: Next): void {
    // A `next` that takes no error would treat a failure as a URL that is not the site's.
    // Express's always takes one, also behind a wrapper that declares no parameter.
    const takesErrors = express.isExpress(res) || next.length > 0
    const fail: Next = takesErrors ? next : (error) => node.answerWithFailure(this.#current, res, error)
    const serveOn = (pw: Pagewright): void => {
      this.#serve(pw, Exchange.of(res) as Exchange, res).then((isAnswered) => isAnswered || next(), fail)
    }
    const outer = Exchange.of(res)
    if (outer !== undefined && canRunOn(outer.pagewright, this.#options)) {
      serveOn(outer.pagewright)
      return
    }
    this.#middleware ??= (express.isExpress(res) ? express : node).pagewright(this.#own)
    this.#middleware(req, res, (error) => (error ? fail(error) : serveOn(this.#own)))
  }

  async render(url: string | URL, viewpoint: Viewpoint = {}): Promise<SiteResponse> {
    checkViewpoint(viewpoint)
    const runtime = this.#runtimeOn(this.#current)
    const page = this.#current.createPage()
    const target = new URL(url, runtime.environment.origin ?? 'http://localhost')
    const answer = await runtime.answer(target, page, viewpoint)
    const response = new Response()
    const { headers } = response
    const reply = new FetchReply(response, 'in place')
    if (!isAnswer(answer)) {
      if (answer !== undefined) tellSharedCaches(reply, answer.audience)
      return { status: 404, headers, body: '' }
    }
    setAnswerHeaders(reply, answer)
    if (answer.file) return { status: answer.status, headers, body: await readFile(answer.file, 'utf8') }
    if (answer.needsTags) await page.environment.resolver.pendingBuild?.()
    const body = fillWithoutRequest(this.#current, page, answer, reply)
    return { status: answer.status, headers, body }
  }

  dataHandler(user: User, options: Omit<DataHandlerOptions, 'user' | 'cache'> = {}): DataHandler {
    const { database, logger = this.#current.settings.logger } = this.#options
    const { languages } = this.#isProject ? this.#runtimeOn(this.#current) : this.#settings
    const defaults = { languages, events: this.#current.events, logger }
    const handler = this.#current.overrides.makeInstance(DataHandler, database, {
      ...defaults,
      ...options,
      user,
      cache: this,
    })
    handler.onChanges = (changes) =>
      removeImagesOfChanged(database, () => allStoragesOf(this.createEnvironment()), changes)
    return handler
  }

  async flushByTags(tags: readonly string[]): Promise<void> {
    for (const { cache } of new Set([this.#own, ...this.#runtimes.keys()])) await cache.flushByTags(tags)
  }

  async close(): Promise<void> {
    for (const runtime of this.#runtimes.values()) runtime.close()
    await this.#middleware?.close()
  }

  createEnvironment(): SiteEnvironment {
    return this.#runtimeOn(this.#current).environment
  }

  get #isProject(): boolean {
    return this.#options.setup === undefined && siteFoldersIn(this.#current.settings.root).length > 0
  }

  async #serve(pw: Pagewright, exchange: Exchange, res: ServerResponse): Promise<boolean> {
    this.#current = pw
    return serveRequest({ runtime: this.#runtimeOn(pw), options: this.#options }, exchange, res)
  }

  #runtimeOn(pw: Pagewright): SiteRuntime {
    const known = this.#runtimes.get(pw)
    if (known !== undefined) return known
    const runtime = new SiteRuntime(
      createHome(pw, this.#options, this.#registries),
      this.#options,
      this.#settings,
    )
    this.#runtimes.set(pw, runtime)
    return runtime
  }
}

function checkViewpoint(viewpoint: Viewpoint): void {
  rejectUnknownOptions('site.render()', viewpoint, ['workspace', 'now', 'groups'])
  const { workspace = 0, now = 0, groups = [] } = viewpoint
  if (Array.isArray(groups) && [workspace, now, ...groups].every(Number.isInteger)) return
  const message =
    'site.render() takes whole numbers: a "workspace", "now" in seconds since 1970, and a list of "groups".'
  throw new UsageError(5125, message, {})
}
