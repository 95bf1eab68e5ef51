import { checkOptionRules, hasMethods, type OptionRules } from '../base/configuration/index.ts'
import { ConfigurationError, type Logger } from '../base/errors/index.ts'
import { Cache } from './cache.ts'
import type { CacheStore } from './stores/cache-store.ts'
import { MemoryStore } from './stores/memory-store.ts'
import type { RedisClient } from './stores/redis-connection.ts'
import { RedisStore } from './stores/redis-store.ts'

const DEFAULT_TTL = 24 * 60 * 60

/** Where entries are kept. Give at most one of `maxBytes`, `redis` and `store`. */
export interface CacheOptions {
  /** The lifetime, in seconds, of entries that name none. Default: a day. */
  ttl?: number | undefined
  /** The size of the memory store. Default: 64 MiB. */
  maxBytes?: number | undefined
  /** A `redis://` or `rediss://` URL, or an ioredis client. */
  redis?: string | RedisClient | undefined
  /** What this app's keys in Redis start with. Default: `pagewright:`. */
  prefix?: string | undefined
  /** A store of your own. */
  store?: CacheStore | undefined
}

const RULES: OptionRules<CacheOptions> = {
  ttl: ['0 or more seconds', (value) => typeof value === 'number' && value >= 0],
  maxBytes: ['a whole number above 0', (value) => Number.isSafeInteger(value) && Number(value) > 0],
  redis: [
    "a URL such as 'redis://localhost:6379', or an ioredis client",
    (value) =>
      typeof value === 'string'
        ? /^rediss?:\/\//.test(value) && URL.canParse(value)
        : hasMethods(value, 'eval', 'defineCommand'),
    'secret',
  ],
  prefix: ['text', (value) => typeof value === 'string'],
  store: [
    'an object with get(), set() and flush()',
    (value) => hasMethods(value, 'get', 'set', 'flush'),
    'secret',
  ],
}

/** A cache of its own. An app has one already, as `pw.cache`. */
export function createCache(options: CacheOptions = {}, logger: Logger = console): Cache {
  checkCacheOptions(options)
  const { ttl = DEFAULT_TTL, maxBytes, redis, prefix, store } = options
  const chosen =
    store ?? (redis === undefined ? new MemoryStore({ maxBytes }) : new RedisStore(redis, { prefix }))
  return new Cache(chosen, ttl, logger)
}

function checkCacheOptions(options: CacheOptions): void {
  checkOptionRules('"cache"', options, RULES)
  const stores = (['maxBytes', 'redis', 'store'] as const).filter((name) => options[name] !== undefined)
  if (stores.length > 1) {
    const message = `The cache options ${stores.join(' and ')} belong to different stores. Keep one.`
    throw new ConfigurationError(8010, message, { options: stores })
  }
}
