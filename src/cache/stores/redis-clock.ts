/** Two machines' clocks drift apart by less than this share of the time. */
const DRIFT = 0.0005

/** What each of the scripts answers first. All three are in Redis's microseconds. */
export interface ClockReading {
  readonly clock: number
  readonly time: number
  /** Where the clock began, or 0 once that is forgotten. */
  readonly start: number
}

/**
 * Tells what Redis's clock was at an earlier moment, so that a request need not ask when it begins. A flush sets the
 * clock to Redis's time of day, and each answer shows how far that is from ours. Every error is towards too early.
 */
export class RedisClock {
  #last = 0
  #firstStart: number | undefined
  /** Redis's time less ours is at least this. */
  #offset = Number.NEGATIVE_INFINITY
  #measuredAt = 0

  /** `sentAt` is from `performance.now()`. */
  note({ clock, time, start }: ClockReading, sentAt: number): void {
    const now = performance.now() * 1000
    const known = this.#offset - (now - this.#measuredAt) * DRIFT
    // Otherwise this is another server, or its time was put back.
    const isPossible = known <= time - sentAt * 1000
    this.#offset = isPossible ? Math.max(known, time - now) : time - now
    this.#measuredAt = now
    this.#last = clock
    this.#firstStart ??= start
  }

  mark(): () => number {
    const [last, moment] = [this.#last, performance.now() * 1000]
    // The first lookup in an empty Redis starts the clock, which is no flush.
    return () => Math.max(last, this.#firstStart ?? 0, Math.floor(moment + this.#offset))
  }
}
