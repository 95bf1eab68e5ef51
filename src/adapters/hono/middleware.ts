import type { Context, MiddlewareHandler, Next } from 'hono'
import { matchedRoutes, routePath } from 'hono/route'
import {
  Exchange,
  type FileSender,
  HttpCore,
  mayJoin,
  PageCache,
  type PageCacheOptions,
  restoreFileHeaders,
} from '../../http/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import { runWithPage } from '../../page-renderer/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { answerThroughNode, FetchCall, FetchReply, fillResponse } from '../fetch/index.ts'

/** What `pagewright()` returns, for `app.use()`. */
export interface PagewrightHonoMiddleware extends MiddlewareHandler {
  /** Stops Vite's development server, if one runs. Closing the app's last server does that too. */
  close(): Promise<void>
}

type Html = (...args: unknown[]) => Response | Promise<Response>

/**
 * Gives each request a page (`c.var.page`, `c.var.assets`, and `asset` in JSX), puts its tags into the HTML that the
 * request is answered with, and serves the built files.
 *
 * @example
 * app.use(pagewright({ root: import.meta.dirname }))
 */
export function pagewright(options?: PagewrightOptions | Pagewright): PagewrightHonoMiddleware {
  const core = new HttpCore(options)

  const pagewright: MiddlewareHandler = (c, next) => {
    const call = new FetchCall(c.req.raw, c.env, c, routePath(c))
    if (core.pw.environment.inlineCss)
      call.mayGetPolicyLater = hasSecureHeaders.bind(undefined, c, c.req.routeIndex)
    return Promise.resolve(
      core.receive(call, {
        file: async (file) => answerWithFile(c, call, file, await answerThroughNode(c.req.raw, file.send)),
        async page(exchange, isNew) {
          if (!isNew) return next()
          extendContext(c, exchange)
          try {
            await fillAnswer(c, exchange, next)
          } finally {
            call.leave()
          }
        },
      }),
    )
  }

  return Object.assign(pagewright, { close: () => core.close() })
}

/**
 * Caches the pages that the handlers after it answer with, and what they declared. Use it after `pagewright()`, and
 * after whatever decides who may see them.
 *
 * @example
 * app.get('/news', pageCache({ ttl: 300, tags: ['news'], query: ['page'] }), showNews)
 */
export function pageCache(options?: PageCacheOptions<Context>): MiddlewareHandler {
  const cache = new PageCache(options)
  return async function pageCache(c, next) {
    await cache.around(Exchange.of(c), {
      reply: () => new FetchReply(c.finalized ? c.res : c.newResponse(null)),
      next,
      send: (body, reply) => replace(c, reply.respond(body)),
    })
    await fillAnswer(c, Exchange.of(c) as Exchange)
  }
}

/** Puts the tags into the answer, once the handlers behind `next` have given it. */
async function fillAnswer(c: Context, exchange: Exchange, next?: Next): Promise<void> {
  try {
    if (next) await next()
    if (c.finalized) replace(c, await fillResponse(exchange, c.res))
  } catch (error) {
    prepareForOnError(c, exchange)
    throw error
  }
}

/** `secureHeaders()` sets its headers after all later middleware has finished. */
function hasSecureHeaders(c: Context, before: number): boolean {
  return matchedRoutes(c).some(
    ({ handler }, index) => index < before && handler.name.startsWith('secureHeaders'),
  )
}

function extendContext(c: Context, exchange: Exchange): void {
  const { page } = exchange
  c.set('page', page)
  c.set('assets', page.assets)
  const follow = (): void => {
    for (const [name, current] of Object.entries({
      page: () => page.active,
      assets: () => page.active.assets,
    })) {
      c.set(name, following<object>(current))
    }
  }
  exchange.onFirstFragment = follow

  // JSX renders inside html(), so that is where a view begins and fails.
  const html = c.html as Html
  const renderView: Html = (...args) =>
    typeof args[0] === 'string' ? html(...args) : exchange.renderView(() => html(...args))
  c.html = renderView as Context['html']
}

/** Hono's variables are plain values, so one that must be the fragment's inside a fragment passes everything on. */
function following<Target extends object>(current: () => Target): Target {
  return new Proxy(current(), {
    get(_, name) {
      const member: unknown = Reflect.get(current(), name)
      return typeof member === 'function' && name !== 'constructor' ? member.bind(current()) : member
    },
  })
}

/** Hono calls `onError` outside the middleware that has thrown, so the error page gets its page and its tags here. */
function prepareForOnError(c: Context, exchange: Exchange): void {
  const reply = new FetchReply(c.res)
  exchange.reset(reply)
  replace(c, reply.respond(null))
  const html = c.html as Html
  const filled: Html = (...args) =>
    runWithPage(exchange.page, async () => fillResponse(exchange, await html(...args)))
  c.html = filled as Context['html']
}

/** Earlier middleware goes on after this one. Hono reads `c.res` last, so what that adds is undone there. */
function answerWithFile(c: Context, { res }: FetchCall, file: FileSender, response: Response): void {
  const own = Object.fromEntries(response.headers)
  for (const [name, value] of c.newResponse(null).headers) {
    if (mayJoin(file, name) && !(name in own)) response.headers.set(name, value)
  }
  for (const name of res.getHeaderNames()) if (!mayJoin(file, name)) res.removeHeader(name)
  replace(c, response)
  const context = Object.getPrototypeOf(c)
  Object.defineProperty(c, 'res', {
    set: (given) => Reflect.set(context, 'res', given, c),
    get() {
      const current: Response = Reflect.get(context, 'res', c)
      restoreFileHeaders(new FetchReply(current, 'in place'), file, own)
      return current
    },
  })
}

/** Assigning alone would carry the old response's headers over. */
function replace(c: Context, response: Response): void {
  if (c.finalized && c.res === response) return
  c.res = undefined
  c.res = response
}
