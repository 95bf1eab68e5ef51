// What `pagewright/fetch` publishes. Other folders use index.ts.
export type { PageCacheOptions } from '../../http/index.ts'
export { type FetchHandler, type PagewrightHandler, pageCache, pagewright } from './index.ts'
