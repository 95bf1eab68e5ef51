// What `pagewright/hono` publishes.
import type { WithPage } from '../node/index.ts'

export type { PageCacheOptions } from '../../http/index.ts'
export { type PagewrightHonoMiddleware, pageCache, pagewright } from './middleware.ts'

declare module 'hono' {
  interface ContextVariableMap extends WithPage {}
}
