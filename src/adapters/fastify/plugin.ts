import { Readable } from 'node:stream'
import type {
  FastifyInstance,
  FastifyPluginCallback,
  FastifyReply,
  FastifyRequest,
  RawServerBase,
  RouteGenericInterface,
} from 'fastify'
import {
  Exchange,
  type FileSender,
  fillBody,
  HttpCore,
  mayJoin,
  PageCache,
  type PageCacheOptions,
  WrittenBody,
} from '../../http/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'
import { createAssetHelpers } from '../../viewhelpers/index.ts'
import { answerWithFailure } from '../node/index.ts'
import { addFileRoutes } from './file-routes.ts'
import { followViews, type ReplyViews } from './order-views.ts'
import { addToLocals, FastifyHeaders, fastifyCall } from './translate.ts'

const VIEWS = Symbol('pagewright views')

type WithView = FastifyReply & { [VIEWS]?: ReplyViews }
type Done = (error?: Error) => void

/**
 * Gives each request a page (`reply.page`, `reply.assets`, and `asset` in templates), puts its tags into the HTML that
 * the request is answered with, and serves the built files.
 *
 * @example
 * await app.register(pagewright, { root: import.meta.dirname })
 */
export const pagewright: FastifyPluginCallback<PagewrightOptions | Pagewright> = Object.assign(
  async (app: FastifyInstance, options: PagewrightOptions | Pagewright) =>
    addHooks(app, new HttpCore(options)),
  // The hooks are for the app that registers the plugin, and not for a scope of its own.
  {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('plugin-meta')]: { name: 'pagewright', fastify: '5.x' },
  },
)

/**
 * A `preHandler` hook that caches the pages of its routes, with what they declared. Put it after whatever decides who
 * may see them.
 *
 * @example
 * app.get('/news', { preHandler: pageCache({ ttl: 300, tags: ['news'], query: ['page'] }) }, showNews)
 */
export function pageCache(
  options?: PageCacheOptions<FastifyRequest>,
): (
  request: unknown,
  reply: FastifyReply<RouteGenericInterface, RawServerBase>,
  done: (error?: Error) => void,
) => void {
  const cache = new PageCache(options)
  return function pageCache(_request, given, done) {
    // The hook must fit the routes of an HTTP/2 server too.
    const reply = given as FastifyReply
    const headers = new FastifyHeaders(reply)
    const send = (body: unknown): unknown => reply.send(body)
    cache.answer(Exchange.of(reply.raw), { reply: () => headers, next: done, send }).catch(done)
  }
}

function addHooks(app: FastifyInstance, core: HttpCore): void {
  app.addHook('onRequest', (request, reply, done: Done) => {
    const page = (exchange: Exchange, isNew: boolean): void => {
      if (isNew) extendReply(reply, exchange)
      done()
    }
    const file = (found: FileSender): void => answerWithFile(reply, found)
    core.receive(fastifyCall(request, reply, app.prefix), { page, file })?.catch(done)
  })

  app.addHook('onSend', (request, reply, payload, done) => {
    const exchange = Exchange.of(reply.raw)
    if (exchange === undefined) return done(null, payload)
    // If the page fails from here on, its error page must start empty, and not as the page was before the view.
    endView(reply)
    if (payload instanceof Response) reply.code(payload.status).headers(headersOf(payload))
    const body = payload instanceof Response ? payload.body : payload
    let filled: ReturnType<typeof fillBody>
    try {
      filled = fillBody(exchange, new FastifyHeaders(reply), body)
    } catch (error) {
      return done(error as Error)
    }
    // For HEAD, Fastify would give an empty text its length.
    const pass = (ready: unknown): void =>
      done(null, ready === '' && body !== '' && request.method === 'HEAD' ? Readable.from([]) : ready)
    if (filled instanceof Promise) filled.then(pass, done)
    else pass(filled ?? body)
  })

  app.addHook('onError', (_request, reply, error, done) => {
    endView(reply, error)
    Object.assign(Exchange.of(reply.raw) ?? {}, { isFinished: false })
    done()
  })
  app.addHook('onClose', () => core.close())
  addFileRoutes(app, core.pw)
}

function extendReply(reply: WithView, exchange: Exchange): void {
  exchange.exposeOn(reply)
  const views = followViews(reply, exchange)
  reply[VIEWS] = views
  const helpers = createAssetHelpers(() => {
    views.onHelperCall()
    return exchange.page.active
  })
  addToLocals(reply, helpers, views.onLocalsRead)
  // For what is written to `reply.raw`.
  new WrittenBody(exchange, (error) => answerWithFailure(exchange.pagewright, reply.raw, error))
}

function endView(reply: WithView, error?: unknown): void {
  reply[VIEWS]?.end(error)
}

function answerWithFile(reply: FastifyReply, file: FileSender): void {
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (value !== undefined && mayJoin(file, name)) reply.raw.setHeader(name, value)
  }
  file.send(reply.hijack().request.raw, reply.raw)
}

function headersOf({ headers }: Response): Record<string, string | string[]> {
  const cookies = headers.getSetCookie()
  return { ...Object.fromEntries(headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) }
}
