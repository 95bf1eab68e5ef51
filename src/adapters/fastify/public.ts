// What `pagewright/fastify` publishes.
import type { WithPage } from '../node/index.ts'

export type { PageCacheOptions } from '../../http/index.ts'
export { pageCache, pagewright } from './plugin.ts'

declare module 'fastify' {
  interface FastifyReply extends WithPage {}
}
