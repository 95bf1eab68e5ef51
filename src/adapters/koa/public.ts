// What `pagewright/koa` publishes.
import type { AssetHelpers } from '../../viewhelpers/index.ts'
import type { WithPage } from '../node/index.ts'

export type { PageCacheOptions } from '../../http/index.ts'
export { type PagewrightKoaMiddleware, pageCache, pagewright } from './middleware.ts'

declare module 'koa' {
  interface ExtendableContext extends WithPage {}
  interface DefaultState {
    /** The template helpers, bound to this request. */
    asset: AssetHelpers
  }
}
