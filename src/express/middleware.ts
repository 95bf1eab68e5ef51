import type { IncomingMessage, ServerResponse } from 'node:http'
import { ConfigurationError } from '../errors/index.ts'
import type { PagewrightOptions } from '../options.ts'
import { runWithPage } from '../page-renderer/index.ts'
import { Pagewright } from '../pagewright.ts'
import { Exchange } from './exchange.ts'
import type { ExpressRequest, ExpressResponse, Next } from './express-types.ts'

export type PagewrightMiddleware = (req: IncomingMessage, res: ServerResponse, next: Next) => void

/**
 * Gives each request a page (`res.page`, `res.assets`, and `asset` in templates), puts its tags into the HTML that
 * the request is answered with, and serves the built files.
 *
 * @example
 * app.use(pagewright({ root: import.meta.dirname }))
 */
export function pagewright(options?: PagewrightOptions | Pagewright): PagewrightMiddleware {
  const pw = options instanceof Pagewright ? options : new Pagewright(options)

  return function pagewright(request, response, next) {
    const req = request as ExpressRequest
    const res = response as ExpressResponse
    if (typeof res.render !== 'function') {
      const message =
        'pagewright() is Express middleware. Elsewhere, use createPagewright() and page.inject().'
      return next(new ConfigurationError(5001, message, {}))
    }
    if (pw.serveFile(req, res, req.url ?? '', req.originalUrl ?? '')) return
    runWithPage(Exchange.join(req, res, pw, next).page, next)
  }
}
