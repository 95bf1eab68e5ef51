import { ConfigurationError } from '../../base/errors/index.ts'
import { canReplay, runWithPage } from '../../page-renderer/index.ts'
import { declareUtf8 } from '../body/html-response.ts'
import type { Reply } from '../call.ts'
import type { Exchange } from '../exchange.ts'
import { directivesIn, sharedLifetimeOf } from './freshness.ts'
import { finishedFor, isCurrent, type OpenedPage, OpenedPages } from './opened-pages.ts'
import { checkPageCacheOptions, type PageCacheOptions } from './options.ts'
import { recordResponse } from './record-response.ts'
import { isVariant, keyOf, urlTagOf, variantKey, variantOf } from './request-key.ts'
import { restoreHeaders } from './stored-page.ts'
import { headersLeaving, type Visit } from './visit.ts'

/** What one `pageCache()` does, under any framework. */
export class PageCache {
  readonly #options: PageCacheOptions<never>
  readonly #opened = new OpenedPages()

  constructor(options: PageCacheOptions<never> = {}) {
    checkPageCacheOptions(options)
    this.#options = options
  }

  /** For middleware whose `next` gives a promise: waits for that too. */
  around<Answer extends Reply>(exchange: Exchange | undefined, visit: Visit<Answer>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const next = (): void => resolve(visit.next())
      const send: Visit<Answer>['send'] = (body, reply) => resolve(void visit.send(body, reply))
      this.answer(exchange, { ...visit, next, send }).catch(reject)
    })
  }

  /** Calls the visit's `send` or its `next`, or rejects. */
  async answer(exchange: Exchange | undefined, visit: Visit): Promise<void> {
    if (exchange === undefined) {
      throw new ConfigurationError(8042, 'pageCache() needs pagewright() to be mounted before it.', {})
    }
    const { page, call } = exchange
    const key = keyOf(call, this.#options)
    const scope = page.startedScope
    if (scope?.isRecording) {
      const message = `${call.url} passes through pageCache() twice. Keep one, and use res.page.addCacheTags() and limitCacheLifetime() in the route.`
      throw new ConfigurationError(8043, message, {})
    }
    if (this.#options.flushOnWrite) flushAfterWrite(exchange, visit)
    if (key === undefined || sharedLifetimeOf(visit.reply()) === 0 || scope?.rules.isCacheable === false) {
      visit.next()
      return
    }

    // A URL's key holds the first variant that was asked for, which says what the keys of the others are made of.
    const { headers } = call.req
    let stored = await this.#findOrRender(key, exchange, visit)
    if (stored !== undefined && !isVariant(headers, stored.variant)) {
      const names = stored.variant.map(([name]) => name)
      stored = await this.#findOrRender(variantKey(key, variantOf(headers, names)), exchange, visit)
    }
    if (stored === undefined) return
    if (!isVariant(headers, stored.variant)) return void runWithPage(page, visit.next)
    page.trace?.noteCache(call.url, 'hit')
    await send(stored, exchange, visit)
  }

  /** Gives nothing when the handler has taken the request. */
  async #findOrRender(key: string, exchange: Exchange, visit: Visit): Promise<OpenedPage | undefined> {
    const { page, call } = exchange
    const { ttl, tags, flushOnWrite } = this.#options
    const { value, isHit } = await page.environment.cache.obtain<OpenedPage | undefined>(
      key,
      { ttl, tags },
      {
        since: page.startedAt,
        parse: (text) => this.#opened.parse(key, text),
        accepts: (stored) =>
          isCurrent(stored as OpenedPage, page) || canReplay(stored as OpenedPage, page.environment),
        async render(rules) {
          page.trace?.noteCache(call.url, 'miss')
          rules.include(page.scope.rules).addTags(flushOnWrite ? [urlTagOf(call)] : [])
          // A handler may leave the body out for HEAD.
          const mayStore =
            call.req.method === 'GET' && !directivesIn(call.req.headers['cache-control']).has('no-store')
          const recording = mayStore ? recordResponse(exchange, visit, rules) : undefined
          runWithPage(page, visit.next)
          const stored = await recording
          if (stored === undefined) rules.disable()
          return stored
        },
      },
    )
    return isHit ? value : undefined
  }
}

async function send(stored: OpenedPage, exchange: Exchange, visit: Visit): Promise<void> {
  const getHeader: Reply['getHeader'] = (name) =>
    stored.headers.find(([other]) => other === name.toLowerCase())?.[1].toString() ??
    visit.reply().getHeader(name)
  exchange.notePolicy({ getHeader })
  const finished = exchange.holdsWholePage ? undefined : finishedFor(stored, exchange.page, visit.etagOf)
  const body = finished?.bytes ?? (await exchange.page.scope.replay(stored))
  const reply = visit.reply()
  reply.statusCode = 200
  exchange.sendsView = stored.isView === true
  restoreHeaders(reply, stored)
  declareUtf8(reply)
  if (finished?.etag !== undefined) reply.setHeader('ETag', finished.etag)
  if (finished !== undefined) exchange.finish(reply, finished.page)
  visit.send(body, reply)
}

async function flushAfterWrite({ call, page }: Exchange, visit: Visit): Promise<void> {
  const { cache, logger } = page.environment
  if (['GET', 'HEAD', 'OPTIONS', 'TRACE'].includes(call.req.method ?? '')) return
  // The write may have been done though its sender has left.
  if ((await headersLeaving(call.res)) && visit.reply().statusCode >= 400) return
  await cache
    .flushByTag(urlTagOf(call))
    .catch((error) => logger.error(`${call.url} stays in the page cache. ${error}`))
}
