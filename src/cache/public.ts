// What `pagewright/cache` publishes. Other folders use index.ts.
export {
  type Cache,
  CacheError,
  type CacheOptions,
  type CacheStore,
  createCache,
  type EntryOptions,
  type EntryRules,
  type Lookup,
  MemoryStore,
  type RedisClient,
  RedisStore,
  type WriteOptions,
} from './index.ts'
