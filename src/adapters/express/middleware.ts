import type { IncomingMessage, ServerResponse } from 'node:http'
import { ConfigurationError } from '../../base/errors/index.ts'
import {
  type Call,
  Exchange,
  HttpCore,
  type Next,
  PageCache,
  type PageCacheOptions,
} from '../../http/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'
import type { PagewrightMiddleware } from '../node/index.ts'
import type { ExpressApp, ExpressRequest, ExpressResponse } from './express-types.ts'
import { extendResponse } from './extend-response.ts'
import { extendViews } from './extend-views.ts'
import { onMount } from './on-mount.ts'
import { shareShapes } from './share-shapes.ts'

/**
 * Gives each request a page (`res.page`, `res.assets`, and `asset` in templates), puts its tags into the HTML that
 * the request is answered with, and serves the built files.
 *
 * @example
 * app.use(pagewright({ root: import.meta.dirname }))
 */
export function pagewright(options?: PagewrightOptions | Pagewright): PagewrightMiddleware {
  const core = new HttpCore(options)

  function pagewright(request: IncomingMessage, res: ServerResponse, next: Next): void {
    const req = request as ExpressRequest
    if (!isExpress(res)) {
      const message =
        'This pagewright() is Express middleware. For node:http and Connect, import "pagewright/node".'
      next(new ConfigurationError(5001, message, {}))
      return
    }
    shareShapes(req, res)
    extendViews(req.app, core.pw)
    const page = (exchange: Exchange, isNew: boolean): void => {
      if (isNew) extendResponse(res, exchange, (error) => (req.next ?? next)(error))
      next()
    }
    core.receive(expressCall(req, res), { page, file: (file) => file.send(req, res) })?.catch(next)
  }

  // `app.render()` may come before any request.
  onMount(pagewright, (app) => extendViews(app, core.pw))
  return Object.assign(pagewright, { close: () => core.close() })
}

/**
 * Caches the pages that the handlers after it send, with what they declared. Mount it after `pagewright()`, and after
 * whatever decides who may see them.
 *
 * @example
 * app.get('/news', pageCache({ ttl: 300, tags: ['news'], query: ['page'] }), showNews)
 */
export function pageCache<Request extends IncomingMessage = IncomingMessage>(
  options?: PageCacheOptions<Request>,
): (req: IncomingMessage, res: ServerResponse, next: Next) => void {
  const cache = new PageCache(options)
  return function pageCache(req, res, next) {
    const send = (body: unknown): unknown => (res as ExpressResponse).send(body)
    const etagOf = (req as ExpressRequest).app.get('etag fn') as (body: Buffer) => string
    cache.answer(Exchange.of(res), { reply: () => res, next, send, etagOf }).catch(next)
  }
}

export function isExpress(res: ServerResponse): res is ExpressResponse {
  return 'render' in res && typeof res.render === 'function'
}

function expressCall(req: ExpressRequest, res: ExpressResponse): Call {
  const { app, baseUrl: mountPath, originalUrl: url, url: innerUrl = url } = req
  return {
    req,
    res,
    request: req,
    anchor: res,
    url,
    innerUrl,
    mountPath,
    client() {
      // Behind a trusted proxy, `hostname` is from X-Forwarded-Host. It never has a port.
      const { protocol, hostname, headers } = req
      return { protocol, host: headers.host?.replace(/:\d+$/, '') === hostname ? headers.host : hostname }
    },
    locals: () => ({ ...req.app.locals, ...res.locals }),
    isInside: () => isWithin(req.app, app) && (req.baseUrl ?? '').startsWith(mountPath),
  }
}

function isWithin(app: ExpressApp | undefined, ancestor: ExpressApp): boolean {
  return app !== undefined && (app === ancestor || isWithin(app.parent, ancestor))
}
