import type { AssetCollector } from '../asset-collector/index.ts'
import { UsageError } from '../base/errors/index.ts'
import { ContextValue } from '../events/index.ts'
import type { PageRenderer } from './page-renderer.ts'

const context = new ContextValue<PageRenderer>()

/**
 * Runs `work` with `page` as the current one. The middleware does this for each request.
 *
 * @example
 * const html = await runWithPage(page, () => renderApp())
 */
export function runWithPage<Result>(page: PageRenderer, work: () => Result): Result {
  return context.run(page, work)
}

/** The current page, if there is one. */
export function findPageRenderer(): PageRenderer | undefined {
  return context.get()
}

/**
 * The current request's PageRenderer, from anywhere. A callback of an event emitter or a pool may run in another
 * request's context: use `res.page` there.
 */
export function getPageRenderer(): PageRenderer {
  const page = context.get()
  if (page !== undefined) return page
  const message =
    'There is no current page here. Mount pagewright() before this route, use res.page and res.assets in callbacks of emitters and pools, or wrap the code in runWithPage().'
  throw new UsageError(3008, message, {})
}

/**
 * The current request's AssetCollector, from anywhere.
 *
 * @example
 * getAssetCollector().addStyleSheet('card', 'components/card.css')
 */
export function getAssetCollector(): AssetCollector {
  return getPageRenderer().assets
}
