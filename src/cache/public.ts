// What `pagewright/cache` publishes. Other folders use index.ts.
export type { Cache } from './cache.ts'
export { CacheError } from './cache-error.ts'
export { type CacheOptions, createCache } from './create-cache.ts'
export type { EntryOptions, EntryRules } from './entry-rules.ts'
export type { CacheStore, Lookup, WriteOptions } from './stores/cache-store.ts'
export { MemoryStore } from './stores/memory-store.ts'
export type { RedisClient } from './stores/redis-connection.ts'
export { RedisStore } from './stores/redis-store.ts'
