import { setTimeout as sleep } from 'node:timers/promises'
import type { Cache } from '../../../cache/index.ts'
import type { ChangeLog, LoggedChange, LogPosition } from '../../database/index.ts'

const INTERVAL_MS = 400
/** A site without requests then stops asking, so that a database that sleeps when idle can do so. */
const IDLE_MS = 10 * 60 * 1000
/** Timers stand still while a machine sleeps or a serverless function is frozen. */
const OVERDUE_MS = 5000
/** If the database takes longer than this to say what has changed, the cache is used as it is. */
const PATIENCE_MS = 1000
const A_YEAR = 365 * 24 * 60 * 60
const MAX_OWN_COMMITS = 1000

/**
 * Flushes from a cache what any process has changed in the database. That reaches memory caches, and makes good the
 * flushes that a shared store has missed.
 */
export class ChangeFollower {
  readonly #log: ChangeLog
  readonly #cache: Cache
  /** The tokens of this process's commits that are flushed, and that no check has met yet. */
  readonly #flushed = new Set<string>()
  #position: LogPosition | undefined
  #hasChecked = false
  /** The store's failures before the last check. After another, it may have come back with old entries. */
  #mendedFailures = 0
  #timer: NodeJS.Timeout | undefined
  #check: Promise<void> | undefined
  #catchingUp: Promise<void> | undefined
  #checkedAt = Number.NEGATIVE_INFINITY
  #usedAt = Number.NEGATIVE_INFINITY

  constructor(log: ChangeLog, cache: Cache) {
    this.#log = log
    this.#cache = cache
  }

  /** Call it for each request. If the cache may have fallen behind, it gives a promise to await first. */
  follow(): Promise<void> | undefined {
    this.#log.listeners.add(this.#flushOwn)
    if (this.#log.name === undefined) return undefined
    this.#usedAt = Date.now()
    const isUpToDate = this.#timer !== undefined && this.#usedAt - this.#checkedAt < OVERDUE_MS
    const { failures, isPaused } = this.#cache.health
    const canTrust =
      (failures === this.#mendedFailures || isPaused) && (isUpToDate || this.#check !== undefined)
    if (canTrust || this.#catchingUp !== undefined) return this.#catchingUp
    this.#catchingUp = Promise.race([this.#checkNow(), sleep(PATIENCE_MS, undefined, { ref: false })]).then(
      () => {
        this.#catchingUp = undefined
      },
    )
    return this.#catchingUp
  }

  /** Until the next request. */
  stop(): void {
    this.#usedAt = Number.NEGATIVE_INFINITY
    clearTimeout(this.#timer)
    this.#timer = undefined
    // Without a log, only the listener tells of what is changed meanwhile.
    if (this.#position !== undefined) this.#log.listeners.delete(this.#flushOwn)
  }

  readonly #flushOwn = async ({ token, tags }: LoggedChange): Promise<void> => {
    if (this.#flushed.size >= MAX_OWN_COMMITS) this.#flushed.clear()
    this.#flushed.add(token)
    await this.#flush(tags)
    // The new position spares the processes that share the store from flushing the same again.
    if (this.#timer !== undefined && !this.#cache.isInMemory) this.#checkAgain()
  }

  #checkNow(): Promise<void> {
    clearTimeout(this.#timer)
    this.#timer = undefined
    const { failures } = this.#cache.health
    this.#check ??= this.#catchUp()
      // Cached pages outlast a database that is away, and the first page that needs it reports that.
      .catch(() => undefined)
      .then(() => {
        this.#check = undefined
        this.#hasChecked = true
        this.#mendedFailures = failures
        this.#checkedAt = Date.now()
        this.#timer = setTimeout(() => this.#checkAgain(), INTERVAL_MS).unref()
      })
    return this.#check
  }

  #checkAgain(): void {
    const isClosed = this.#log.isClosed || (this.#cache.health.isClosed && !this.#cache.isInMemory)
    if (isClosed || Date.now() - this.#usedAt > IDLE_MS) this.stop()
    else void this.#checkNow()
  }

  async #catchUp(): Promise<void> {
    const cache = this.#cache
    const key = `pagewright-site:changes:${this.#log.name}`
    // A shared store says itself how far it is: it outlives this process, and a snapshot puts it back.
    // It is asked first, since another process may bring it beyond what the database has told us.
    const found = cache.isInMemory ? undefined : await cache.probe(key)
    if (cache.health.failures !== this.#mendedFailures) this.#flushed.clear()
    const stored = asPosition(found?.value)
    const last = await this.#log.last()
    // No page has been rendered into a memory cache while the first request still waits.
    const isEmpty = cache.isInMemory && !this.#hasChecked && this.#catchingUp !== undefined
    const from = isEmpty ? last : (stored ?? this.#position)
    if (from?.token !== last?.token) {
      const changes = last === undefined ? 'everything' : await this.#log.between(from, last)
      await this.#flush(changes === 'everything' ? changes : this.#foreignTagsOf(changes))
    }
    this.#position = last
    if (found !== undefined && last !== undefined && stored?.token !== last.token) {
      await cache.set(key, last, { ttl: A_YEAR })
    }
  }

  #foreignTagsOf(changes: readonly LoggedChange[]): string[] {
    return [...new Set(changes.flatMap(({ token, tags }) => (this.#flushed.delete(token) ? [] : tags)))]
  }

  async #flush(tags: readonly string[] | 'everything'): Promise<void> {
    const flush = tags === 'everything' ? this.#cache.flush() : this.#cache.flushByTags(tags)
    // The cache repeats a flush that has failed, and reads and writes nothing until then.
    await flush.catch(() => undefined)
  }
}

function asPosition(value: unknown): LogPosition | undefined {
  const { uid, token } = Object(value)
  return Number.isSafeInteger(uid) && typeof token === 'string' ? { uid, token } : undefined
}
