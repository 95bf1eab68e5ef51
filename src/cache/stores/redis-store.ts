import { CacheError } from '../cache-error.ts'
import type { CacheStore, Lookup, WriteOptions } from './cache-store.ts'
import { RedisClock } from './redis-clock.ts'
import { type RedisClient, RedisConnection } from './redis-connection.ts'
import { FLUSH, GET, SET } from './redis-scripts.ts'

/** A page waits for a lookup, so that must give up early. */
const TIMEOUT_MS = 500
const FLUSH_TIMEOUT_MS = 5000

/** A client may be set to give numbers as text. */
type Answer = [clock: number | string, time: number | string, start: number | string, text?: string | null]

/** Shares entries and flushes between processes. A client that you pass stays yours to close. */
export class RedisStore implements CacheStore {
  readonly #client: RedisClient
  readonly #prefix: string
  readonly #clock = new RedisClock()

  constructor(redis: string | RedisClient, { prefix = 'pagewright:' }: { prefix?: string | undefined } = {}) {
    this.#client = typeof redis === 'string' ? new RedisConnection(redis) : redis
    this.#prefix = prefix
  }

  get(key: string): Promise<Lookup> {
    return this.#run(GET, [key], TIMEOUT_MS)
  }

  async set(key: string, text: string, { milliseconds, tags, since }: WriteOptions): Promise<void> {
    const args = [key, text, JSON.stringify(tags), String(milliseconds), String(since ?? '')]
    await this.#run(SET, args, TIMEOUT_MS)
  }

  async flush(tags: readonly string[]): Promise<void> {
    await this.#run(FLUSH, [JSON.stringify(tags)], FLUSH_TIMEOUT_MS)
  }

  /** @internal */
  mark(): () => number {
    return this.#clock.mark()
  }

  async close(): Promise<void> {
    if (this.#client instanceof RedisConnection) await this.#client.close()
  }

  async #run(script: string, args: readonly string[], timeout: number): Promise<Lookup> {
    const sentAt = performance.now()
    const [clock, time, start, text] = (await this.#send(script, args, timeout)) as Answer
    this.#clock.note({ clock: Number(clock), time: Number(time), start: Number(start) }, sentAt)
    return { text: text ?? undefined, clock: Number(clock) }
  }

  #send(script: string, args: readonly string[], timeout: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void =>
        reject(new CacheError(8002, `Redis did not answer within ${timeout} ms.`, { timeout }))
      // If it was this process that stalled, the answer is waiting, and is read before the immediate runs.
      const timer = setTimeout(() => setImmediate(giveUp), timeout)
      this.#client
        .eval(script, 1, this.#prefix, ...args)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer))
    })
  }
}
