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

  /** Await it between steps. It gives a promise only once the loop has stood still for a slice. */
  pause(): Promise<void> | undefined {
    if (this.#nextTurn !== undefined) {
      return performance.now() - this.#since < SLICE_MS ? undefined : this.#nextTurn
    }
    this.#since = performance.now()
    this.#nextTurn = setImmediate().then(() => {
      this.#nextTurn = undefined
    })
    return undefined
  }
}
