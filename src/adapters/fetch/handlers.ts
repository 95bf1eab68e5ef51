import { UsageError } from '../../base/errors/index.ts'
import { type Exchange, HttpCore, PageCache, type PageCacheOptions } from '../../http/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'
import { currentExchange, FetchCall } from './fetch-call.ts'
import { FetchReply, fillResponse } from './fill-response.ts'
import { answerThroughNode } from './node-stand-ins.ts'

/** Answers a Request. `Rest` is whatever else the server passes. */
export type FetchHandler<Rest extends unknown[] = []> = (
  request: Request,
  ...rest: Rest
) => Response | Promise<Response>

/** What `pagewright()` returns, for a server that takes a fetch handler. */
export interface PagewrightHandler<Rest extends unknown[] = []> {
  (request: Request, ...rest: Rest): Promise<Response>
  /** Stops Vite's development server, if one runs. */
  close(): Promise<void>
}

/**
 * Gives each request a page (`getPageRenderer()`, `getAssetCollector()` and `asset`), puts its tags into the HTML that
 * `handler` answers with, and serves the built files.
 *
 * @example
 * serve({ fetch: pagewright((request) => showPage(request), { root: import.meta.dirname }) })
 */
export function pagewright<Rest extends unknown[] = []>(
  handler: FetchHandler<Rest>,
  options?: PagewrightOptions | Pagewright,
): PagewrightHandler<Rest> {
  checkHandler('pagewright', handler)
  const core = new HttpCore(options)

  async function pagewright(request: Request, ...rest: Rest): Promise<Response> {
    const call = new FetchCall(request, rest[0])
    return core.receive(call, {
      file: (file) => answerThroughNode(request, file.send),
      async page(exchange, isNew) {
        try {
          const response = await handler(request, ...rest)
          call.answer = isNew ? await fillResponse(exchange, response) : response
          return call.answer
        } finally {
          call.leave()
        }
      },
    })
  }

  return Object.assign(pagewright, { close: () => core.close() })
}

/**
 * Caches the pages that `handler` answers with, and what they declared. Use it inside `pagewright()`, and after
 * whatever decides who may see them.
 *
 * @example
 * const showCachedNews = pageCache(showNews, { ttl: 300, tags: ['news'] })
 */
export function pageCache<Rest extends unknown[] = []>(
  handler: FetchHandler<Rest>,
  options?: PageCacheOptions<Request>,
): (request: Request, ...rest: Rest) => Promise<Response> {
  checkHandler('pageCache', handler)
  const cache = new PageCache(options)

  return async function pageCache(request, ...rest) {
    const exchange = currentExchange()
    let response: Response | undefined
    await cache.around(exchange, {
      // A wrapper between this and pagewright() may add a cookie.
      reply: () => new FetchReply((exchange?.call as FetchCall | undefined)?.answer ?? response),
      async next() {
        response = await handler(request, ...rest)
      },
      send(body, reply) {
        response = reply.respond(body)
      },
    })
    response = await fillResponse(exchange as Exchange, response as Response)
    return response
  }
}

function checkHandler(name: string, handler: unknown): void {
  if (typeof handler === 'function') return
  const message = `${name}() of "pagewright/fetch" takes the handler first: ${name}((request) => response, options).`
  throw new UsageError(5003, message, {})
}
