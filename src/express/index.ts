import type { AssetCollector } from '../asset-collector/index.ts'
import type { PageRenderer } from '../page-renderer/index.ts'
import type { AssetHelpers } from '../viewhelpers/index.ts'

/** @internal */
export { Exchange } from './exchange.ts'
/** @internal */
export type { ExpressRequest, ExpressResponse, Next } from './express-types.ts'
export { type PagewrightMiddleware, pagewright } from './middleware.ts'
export type { PageCacheOptions } from './page-cache/options.ts'
export { pageCache } from './page-cache/page-cache.ts'

declare global {
  namespace Express {
    interface Response {
      /** This request's AssetCollector. */
      readonly assets: AssetCollector
      /** This request's PageRenderer. */
      readonly page: PageRenderer
    }
    interface Locals {
      /** The template helpers, bound to this response. */
      asset: AssetHelpers
    }
  }
}
