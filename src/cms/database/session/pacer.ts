import { setImmediate } from 'node:timers/promises'

/** A request needs a few turns of the event loop, and waits up to two of these for each. */
const SLICE_MS = 4

/**
 * Lets the event loop turn during long work. `await` alone does not: SQLite answers at once, and so does all that is
 * served from memory.
 */
export class Pacer {
  #nextTurn: Promise<void> | undefined
  #since = 0

  /** Await it between steps. It gives a promise only once a slice has passed since the last pause. */
  pause(): Promise<void> | undefined {
    if (performance.now() - this.#since < SLICE_MS) return undefined
    // All who pause share one promise, and so go on in the order in which they came.
    this.#nextTurn ??= setImmediate().then(() => {
      this.#nextTurn = undefined
      this.#since = performance.now()
    })
    return this.#nextTurn
  }
}
