import { type Logger, messageOf } from '../base/errors/index.ts'
import { CacheError } from './cache-error.ts'
import type { CacheStore, Lookup, WriteOptions } from './stores/cache-store.ts'

/** After a failure the store is left alone for this long, so that a page pays for one timeout, not one a fragment. */
const PAUSE_MS = 1000
const WARNING_INTERVAL_MS = 60_000

/** A store whose failures cost only the caching. A flush is the exception: its caller must know. */
export class GuardedStore {
  readonly #store: CacheStore
  readonly #logger: Logger
  #pausedUntil = 0
  #silentUntil = 0

  constructor(store: CacheStore, logger: Logger) {
    this.#store = store
    this.#logger = logger
  }

  async get(key: string): Promise<Lookup | undefined> {
    if (performance.now() < this.#pausedUntil) return undefined
    try {
      return await this.#store.get(key)
    } catch (error) {
      this.#noteFailure(error)
      return undefined
    }
  }

  async set(key: string, text: string, options: WriteOptions): Promise<void> {
    try {
      await this.#store.set(key, text, options)
    } catch (error) {
      this.#noteFailure(error)
    }
  }

  async flush(tags: readonly string[]): Promise<void> {
    try {
      await this.#store.flush(tags)
    } catch (cause) {
      const message = `The cache was not flushed (${messageOf(cause)}), so old entries may come back. Flush again once its store answers.`
      throw new CacheError(8008, message, {}, { cause })
    }
  }

  async close(): Promise<void> {
    await this.#store.close?.()
  }

  #noteFailure(error: unknown): void {
    const now = performance.now()
    this.#pausedUntil = now + PAUSE_MS
    if (now < this.#silentUntil) return
    this.#silentUntil = now + WARNING_INTERVAL_MS
    this.#logger.warn(
      `The cache's store failed (${messageOf(error)}). Pages render uncached until it is back.`,
    )
  }
}
