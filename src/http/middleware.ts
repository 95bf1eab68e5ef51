import type { IncomingMessage, ServerResponse } from 'node:http'
import { ConfigurationError } from '../base/errors/index.ts'
import type { PagewrightOptions } from '../options.ts'
import { runWithPage } from '../page-renderer/index.ts'
import { Pagewright } from '../pagewright.ts'
import { EarlyHints } from './early-hints.ts'
import { Exchange } from './exchange.ts'
import type { ExpressRequest, ExpressResponse, Next } from './express-types.ts'
import { fragmentStep } from './fragment-step.ts'
import { ViteDevelopment } from './vite-development.ts'

/** What `pagewright()` returns, for `app.use()`. */
export interface PagewrightMiddleware {
  (req: IncomingMessage, res: ServerResponse, next: Next): void
  /** Stops Vite's development server, if one runs. Closing the app's last server does that too. */
  close(): Promise<void>
}

/**
 * Gives each request a page (`res.page`, `res.assets`, and `asset` in templates), puts its tags into the HTML that
 * the request is answered with, and serves the built files.
 *
 * @example
 * app.use(pagewright({ root: import.meta.dirname }))
 */
export function pagewright(options?: PagewrightOptions | Pagewright): PagewrightMiddleware {
  const pw = options instanceof Pagewright ? options : new Pagewright(options)
  const vite = pw.settings.vite && pw.settings.mode === 'development' ? new ViteDevelopment(pw) : undefined
  const hints = pw.settings.earlyHints ? new EarlyHints() : undefined

  function startPage(req: ExpressRequest, res: ExpressResponse, next: Next): void {
    const exchange = Exchange.join(req, res, pw, next)
    const { page } = exchange
    exchange.use(fragmentStep(req, res, page))
    if (hints !== undefined) {
      hints.announce(req, res)
      exchange.use({ afterInject: () => page.trace && hints.record(req, res, page.trace) })
    }
    runWithPage(page, next)
  }

  function pagewright(request: IncomingMessage, response: ServerResponse, next: Next): void {
    const req = request as ExpressRequest
    const res = response as ExpressResponse
    if (typeof res.render !== 'function') {
      const message =
        'pagewright() is Express middleware. Elsewhere, use createPagewright() and page.inject().'
      next(new ConfigurationError(5001, message, {}))
    } else if (vite !== undefined) {
      vite
        .handle(req, res)
        .then((isAnswered) => isAnswered || startPage(req, res, next))
        .catch(next)
    } else if (!pw.serveFile(req, res, req.url ?? '', req.originalUrl ?? '')) {
      startPage(req, res, next)
    }
  }

  return Object.assign(pagewright, { close: async () => vite?.close() })
}
