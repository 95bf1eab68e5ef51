import type { IncomingMessage, ServerResponse } from 'node:http'
import { inspect } from 'node:util'
import type { AssetCollector } from '../../asset-collector/index.ts'
import {
  type Call,
  Exchange,
  HttpCore,
  mountPathBetween,
  type Next,
  PageCache,
  type PageCacheOptions,
  sendFailure,
  WrittenBody,
} from '../../http/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import type { PageRenderer } from '../../page-renderer/index.ts'
import type { Pagewright } from '../../pagewright.ts'

/** What `pagewright()` returns, for `app.use()`. */
export interface PagewrightMiddleware {
  (req: IncomingMessage, res: ServerResponse, next: Next): void
  /** Stops Vite's development server, if one runs. Closing the app's last server does that too. */
  close(): Promise<void>
}

/** What `pagewright()` adds to a response. */
export interface WithPage {
  /** This request's AssetCollector. */
  readonly assets: AssetCollector
  /** This request's PageRenderer. */
  readonly page: PageRenderer
}

/**
 * Gives each request a page (`res.page` and `res.assets`), puts its tags into the HTML that the request is answered
 * with, and serves the built files. It is for `node:http` and Connect.
 *
 * @example
 * const middleware = pagewright({ root: import.meta.dirname })
 * createServer((req, res) => middleware(req, res, () => handle(req, res)))
 */
export function pagewright(options?: PagewrightOptions | Pagewright): PagewrightMiddleware {
  const core = new HttpCore(options)

  function pagewright(req: IncomingMessage, res: ServerResponse, next: Next): void {
    // A `next` that takes no error would run the handler a second time.
    let takesError = next.length > 0
    const report: Next = (error) => {
      if (takesError) next(error)
      else answerWithFailure(core.pw, res, error)
      takesError = false
    }
    const page = (exchange: Exchange, isNew: boolean): void => {
      if (isNew) exchange.exposeOn(res)
      if (isNew) new WrittenBody(exchange, report)
      next()
    }
    core.receive(nodeCall(req, res), { page, file: (file) => file.send(req, res) })?.catch(report)
  }

  return Object.assign(pagewright, { close: () => core.close() })
}

/**
 * Caches the pages that are sent after it, with what they declared. Call it after `pagewright()`, and after whatever
 * decides who may see them.
 *
 * @example
 * const cache = pageCache({ ttl: 300, tags: ['news'] })
 * middleware(req, res, () => cache(req, res, () => showNews(req, res)))
 */
export function pageCache<Request extends IncomingMessage = IncomingMessage>(
  options?: PageCacheOptions<Request>,
): (req: IncomingMessage, res: ServerResponse, next: Next) => void {
  const cache = new PageCache(options)
  return function pageCache(_req, res, next) {
    const exchange = Exchange.of(res)
    cache
      .answer(exchange, { reply: () => res, next: () => next(), send: (body) => res.end(body) })
      .catch((error) => (next.length > 0 ? next(error) : answerWithFailure(exchange?.pagewright, res, error)))
  }
}

/** The last resort, where no error handler can be reached. */
export function answerWithFailure(pw: Pagewright | undefined, res: ServerResponse, error: unknown): void {
  const logger = pw?.settings.logger ?? console
  logger.error(`${res.req.method} ${res.req.url} failed: ${inspect(error)}`)
  sendFailure(res, 500)
}

function nodeCall(req: IncomingMessage & { originalUrl?: string }, res: ServerResponse): Call {
  // Connect cuts the mount path from `url`.
  const { url: innerUrl = '/', originalUrl: url = innerUrl } = req
  return {
    req,
    res,
    request: req,
    anchor: res,
    url,
    innerUrl,
    mountPath: mountPathBetween(url, innerUrl),
    client: () => ({
      protocol: 'encrypted' in req.socket && req.socket.encrypted ? 'https' : 'http',
      host: req.headers.host ?? req.headers[':authority']?.toString(),
    }),
  }
}
