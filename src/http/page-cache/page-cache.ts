import type { IncomingMessage, ServerResponse } from 'node:http'
import { ConfigurationError } from '../../base/errors/index.ts'
import type { EntryOptions } from '../../cache/index.ts'
import { canReplay, runWithPage } from '../../page-renderer/index.ts'
import { Exchange } from '../exchange.ts'
import type { ExpressRequest, ExpressResponse, Next } from '../express-types.ts'
import { FinishedPage, isLikeAnyOther } from './finished-page.ts'
import { OpenedPages } from './opened-pages.ts'
import { checkPageCacheOptions, type PageCacheOptions } from './options.ts'
import { recordResponse } from './record-response.ts'
import { isVariant, keyOf, variantKey, variantOf } from './request-key.ts'
import { isPrivate } from './response-headers.ts'
import { restoreHeaders, type StoredPage } from './stored-page.ts'

interface Visit {
  readonly req: ExpressRequest
  readonly res: ExpressResponse
  readonly exchange: Exchange
  /** Goes on to the handler. */
  readonly next: () => void
}

/**
 * Caches the pages that the handlers after it send, with what they declared. Mount it after `pagewright()`, and after
 * whatever decides who may see them.
 *
 * @example
 * app.get('/news', pageCache({ ttl: 300, tags: ['news'], query: ['page'] }), showNews)
 */
export function pageCache<Request extends IncomingMessage = IncomingMessage>(
  options: PageCacheOptions<Request> = {},
): (req: IncomingMessage, res: ServerResponse, next: Next) => void {
  checkPageCacheOptions(options)
  const pages = new CachedPages({ ttl: options.ttl, tags: options.tags })

  return function pageCache(request, response, next) {
    const req = request as ExpressRequest
    const res = response as ExpressResponse
    const exchange = Exchange.of(res)
    if (exchange === undefined) {
      throw new ConfigurationError(8042, 'pageCache() needs pagewright() to be mounted before it.', {})
    }
    const { page } = exchange
    const key = keyOf(req, options as PageCacheOptions<never> as PageCacheOptions<ExpressRequest>)
    const scope = page.startedScope
    if (scope?.isRecording) {
      const message = `${req.originalUrl} passes through pageCache() twice. Keep one, and use res.page.addCacheTags() and limitCacheLifetime() in the route.`
      throw new ConfigurationError(8043, message, {})
    }
    if (key === undefined || isPrivate(res) || scope?.rules.isCacheable === false) next()
    else pages.answer(key, { req, res, exchange, next: () => runWithPage(page, next) }).catch(next)
  }
}

class CachedPages {
  readonly #entryOptions: EntryOptions
  readonly #opened = new OpenedPages()
  readonly #finished = new WeakMap<StoredPage, FinishedPage>()

  constructor(entryOptions: EntryOptions) {
    this.#entryOptions = entryOptions
  }

  /** A URL's key holds the first variant that was asked for, which says what the keys of the others are made of. */
  async answer(key: string, visit: Visit): Promise<void> {
    const { headers } = visit.req
    let stored = await this.#findOrRender(key, visit)
    if (stored !== undefined && !isVariant(headers, stored.variant)) {
      const names = stored.variant.map(([name]) => name)
      stored = await this.#findOrRender(variantKey(key, variantOf(headers, names)), visit)
    }
    if (stored === undefined) return
    if (!isVariant(headers, stored.variant)) return visit.next()
    visit.exchange.page.trace?.noteCache(visit.req.originalUrl, 'hit')
    await this.#send(stored, visit)
  }

  /** Gives nothing when the handler has taken the request. */
  async #findOrRender(key: string, { req, res, exchange, next }: Visit): Promise<StoredPage | undefined> {
    const { page } = exchange
    const { cache } = page.environment
    const { value, isHit } = await cache.obtain<StoredPage | undefined>(key, this.#entryOptions, {
      parse: (text) => this.#opened.parse(key, text),
      accepts: (stored) => canReplay(stored as StoredPage, page.environment),
      async render(rules) {
        page.trace?.noteCache(req.originalUrl, 'miss')
        rules.include(page.scope.rules)
        // A handler may leave the body out for HEAD.
        const recording = req.method === 'GET' ? recordResponse(req, res, exchange, rules) : undefined
        next()
        const stored = await recording
        if (stored === undefined) rules.disable()
        return stored
      },
    })
    return isHit ? value : undefined
  }

  async #send(stored: StoredPage, { req, res, exchange }: Visit): Promise<void> {
    const { page } = exchange
    if (stored.parts.length > 1 || exchange.holdsWholePage || !isLikeAnyOther(page)) {
      const html = await page.scope.replay(stored)
      restoreHeaders(res, stored)
      res.send(html)
      return
    }
    let finished = this.#finished.get(stored)
    if (!finished?.isCurrent(page.environment.resolver)) {
      const etagOf = req.app.get('etag fn') as ((body: Buffer) => string) | undefined
      finished = new FinishedPage(stored, page.environment, etagOf)
      this.#finished.set(stored, finished)
    }
    restoreHeaders(res, stored)
    if (finished.etag !== undefined) res.setHeader('ETag', finished.etag)
    exchange.sendFinished(finished)
  }
}
