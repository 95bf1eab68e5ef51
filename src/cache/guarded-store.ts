import { setTimeout as sleep } from 'node:timers/promises'
import { type Logger, messageOf } from '../base/errors/index.ts'
import { CacheError } from './cache-error.ts'
import { EVERYTHING } from './store-tags.ts'
import { type CacheStore, type Lookup, REMEMBERED_FLUSHES, type WriteOptions } from './stores/cache-store.ts'

/** After a failure the store is left alone for this long, so that a page pays for one timeout, not one a fragment. */
const PAUSE_MS = 1000
const WARNING_INTERVAL_MS = 60_000
const RETRY_INTERVAL_MS = 250
/** How long a page waits while a failed flush is repeated. */
const PATIENCE_MS = 500

/**
 * A store whose failures cost only the caching. A flush is the exception: its caller must know, and nothing is read
 * until it has been made good.
 */
export class GuardedStore {
  isClosed = false
  /** How many lookups and writes have failed. */
  failures = 0
  readonly #store: CacheStore
  readonly #logger: Logger
  /** The tags of failed flushes. */
  #owed = new Set<string>()
  #retry: Promise<void> | undefined
  #timer: NodeJS.Timeout | undefined
  #lastClock: number | undefined
  #pausedUntil = 0
  #silentUntil = 0

  constructor(store: CacheStore, logger: Logger) {
    this.#store = store
    this.#logger = logger
  }

  /** Gives a function that tells the clock of this moment, or an earlier one, unless none is known. */
  mark(): () => number | undefined {
    const clock = this.#lastClock
    return this.#store.mark?.() ?? (() => clock)
  }

  get isPaused(): boolean {
    return performance.now() < this.#pausedUntil
  }

  async get(key: string, { evenIfPaused } = { evenIfPaused: false }): Promise<Lookup | undefined> {
    if (this.isPaused && !evenIfPaused) return undefined
    try {
      if (this.#owesFlush) await this.#awaitRetry()
      const lookup = await this.#store.get(key)
      this.#lastClock = lookup.clock
      return lookup
    } catch (error) {
      this.#noteFailure(error)
      return undefined
    }
  }

  async set(key: string, text: string, options: WriteOptions): Promise<void> {
    try {
      if (this.#owesFlush) await this.#awaitRetry()
      await this.#store.set(key, text, options)
    } catch (error) {
      this.#noteFailure(error)
    }
  }

  async flush(tags: readonly string[]): Promise<void> {
    try {
      await this.#store.flush(tags)
    } catch (cause) {
      this.#owe(tags)
      const message = `The cache was not flushed (${messageOf(cause)}). This process repeats the flush until its store answers. If it ends before that, flush again.`
      throw new CacheError(8008, message, {}, { cause })
    }
    // Only a lookup shows such a store's clock, and the next request must know that it began after this flush.
    if (this.#store.mark === undefined) await this.get(EVERYTHING)
  }

  async close(): Promise<void> {
    this.isClosed = true
    clearTimeout(this.#timer)
    if (this.#owesFlush) await this.#awaitRetry().catch((error) => this.#noteFailure(error))
    await this.#store.close?.()
  }

  get #owesFlush(): boolean {
    return this.#owed.size > 0 || this.#retry !== undefined
  }

  /** Other processes still read the old entries, so the flush must not wait for this one's next request. */
  #owe(tags: readonly string[]): void {
    for (const tag of tags) this.#owed.add(tag)
    if (this.#owed.size > REMEMBERED_FLUSHES) this.#owed = new Set([EVERYTHING])
    if (this.isClosed) return
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined
      // A failure sets the timer again.
      this.#repeatFlush().catch(() => undefined)
    }, RETRY_INTERVAL_MS).unref()
  }

  #repeatFlush(): Promise<void> {
    this.#retry ??= this.#flushOwed().finally(() => {
      this.#retry = undefined
    })
    return this.#retry
  }

  async #flushOwed(): Promise<void> {
    while (this.#owed.size > 0) {
      const tags = [...this.#owed]
      this.#owed.clear()
      try {
        await this.#store.flush(tags)
      } catch (error) {
        this.#owe(tags)
        throw error
      }
    }
  }

  async #awaitRetry(): Promise<void> {
    await Promise.race([this.#repeatFlush(), sleep(PATIENCE_MS, undefined, { ref: false })])
    if (this.#owesFlush) throw new CacheError(8050, 'It has yet to confirm a flush.', {})
  }

  #noteFailure(error: unknown): void {
    const now = performance.now()
    this.failures++
    this.#pausedUntil = now + PAUSE_MS
    if (now < this.#silentUntil) return
    this.#silentUntil = now + WARNING_INTERVAL_MS
    this.#logger.warn(
      `The cache's store failed (${messageOf(error)}). Pages render uncached until it is back.`,
    )
  }
}
