import type { Middleware, ParameterizedContext } from 'koa'
import {
  type Call,
  Exchange,
  type FileSender,
  fillBody,
  HttpCore,
  mountPathBetween,
  PageCache,
  type PageCacheOptions,
  WrittenBody,
} from '../../http/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'

/** What `pagewright()` returns, for `app.use()`. */
export interface PagewrightKoaMiddleware extends Middleware {
  /** Stops Vite's development server, if one runs. Closing the app's last server does that too. */
  close(): Promise<void>
}

/**
 * Gives each request a page (`ctx.page`, `ctx.assets`, and `asset` in templates), puts its tags into the HTML that the
 * request is answered with, and serves the built files.
 *
 * @example
 * app.use(pagewright({ root: import.meta.dirname }))
 */
export function pagewright(options?: PagewrightOptions | Pagewright): PagewrightKoaMiddleware {
  const core = new HttpCore(options)

  const pagewright: Middleware = (ctx, next) =>
    core.receive<unknown>(koaCall(ctx), {
      file: (file) => answerWithFile(ctx, file),
      page(exchange, isNew) {
        if (!isNew) return next()
        extendContext(ctx, exchange)
        return next().then(() => fill(ctx, exchange))
      },
    })

  return Object.assign(pagewright, { close: () => core.close() })
}

/**
 * Caches the pages that the middleware after it answers with, and what they declared. Use it after `pagewright()`,
 * and after whatever decides who may see them.
 *
 * @example
 * router.get('/news', pageCache({ ttl: 300, tags: ['news'], query: ['page'] }), showNews)
 */
export function pageCache(options?: PageCacheOptions<ParameterizedContext>): Middleware {
  const cache = new PageCache(options)
  return async function pageCache(ctx, next) {
    const exchange = Exchange.of(ctx.res)
    await cache.around(exchange, { reply: () => ctx.res, next, send: (body) => Object.assign(ctx, { body }) })
    await fill(ctx, exchange as Exchange)
  }
}

function extendContext(ctx: ParameterizedContext, exchange: Exchange): void {
  exchange.exposeOn(ctx)
  ctx.state.asset = exchange.helpers
  // For what is written to `ctx.res`, and for an error page from middleware before ours.
  new WrittenBody(exchange, (error) => ctx.onerror(error as Error))
  const { render } = ctx
  if (typeof render !== 'function') return
  const renderView = async (...args: unknown[]): Promise<unknown> => {
    // The app may have assigned a new state.
    ctx.state.asset ??= exchange.helpers
    const { body } = ctx
    const result = await exchange.renderView(() => render.apply(ctx, args), Object(args[1]))
    // Earlier middleware may put an error page in the place of one that has its tags.
    if (ctx.body !== body) exchange.isFinished = false
    return result
  }
  ctx.render = renderView
}

function fill(ctx: ParameterizedContext, exchange: Exchange): Promise<void> | void {
  const given = ctx.body
  const use = (body: unknown): void => {
    if (body !== given) ctx.body = body
  }
  if (ctx.respond === false || ctx.headerSent) return
  const filled = fillBody(exchange, ctx.res, given instanceof Response ? given.body : given)
  if (filled instanceof Promise) return filled.then(use)
  if (filled !== undefined) use(filled)
}

/** The file starts when Koa asks whether to respond. Until then, earlier middleware may still set headers. */
function answerWithFile(ctx: ParameterizedContext, file: FileSender): void {
  // For middleware that takes an answer without a body for a 404.
  ctx.body = Buffer.alloc(0)
  Object.defineProperty(ctx, 'respond', {
    configurable: true,
    get() {
      Object.defineProperty(ctx, 'respond', { value: false, writable: true })
      for (const name of ['Content-Length', 'Content-Type', 'ETag']) ctx.remove(name)
      file.send(ctx.req, ctx.res)
      return false
    },
  })
}

function koaCall(ctx: ParameterizedContext): Call {
  const { req, res, originalUrl: url, url: innerUrl } = ctx
  return {
    req,
    res,
    request: ctx,
    anchor: res,
    url,
    innerUrl,
    mountPath: mountPathBetween(url, innerUrl),
    client: () => ctx,
    locals: () => ctx.state,
  }
}
