// What `pagewright/express` publishes. Other folders use index.ts.
import type { AssetCollector } from '../../asset-collector/index.ts'
import type { PageRenderer } from '../../page-renderer/index.ts'
import type { AssetHelpers } from '../../viewhelpers/index.ts'

export type { PageCacheOptions } from '../../http/index.ts'
export type { PagewrightMiddleware } from '../node/index.ts'
export { pageCache, pagewright } from './index.ts'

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
