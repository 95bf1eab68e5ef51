// What `pagewright/node` publishes. Other folders use index.ts.
import type { WithPage } from './index.ts'

export type { PageCacheOptions } from '../../http/index.ts'
export { type PagewrightMiddleware, pageCache, pagewright } from './index.ts'

declare module 'http' {
  interface ServerResponse extends WithPage {}
}
