/** How long others wait for a render before one of them starts its own. */
const PATIENCE_MS = 10_000

/** A point in the order of one cache's flushes. */
export interface Moment {
  readonly cache: object
  /** How many flushes it had begun. */
  readonly flushes: number
  readonly clock: () => number | undefined
}

/** A render that others with the same key can wait for. */
export class RunningRender {
  /** The store's clock when its request began. There is none while the store is down. */
  readonly clock: number | undefined
  readonly since: Moment | undefined
  /** The entry's text; `'private'` if it may not be shared; `'overdue'` if it takes too long. */
  readonly outcome: Promise<{ text: string } | 'private' | 'overdue'>
  /** The renders that this one has started or waits for. */
  readonly needs = new Set<RunningRender>()
  #resolve!: (outcome: Awaited<RunningRender['outcome']>) => void
  #reject!: (error: unknown) => void
  readonly #timer = setTimeout(() => this.#resolve('overdue'), PATIENCE_MS).unref()

  constructor(clock: number | undefined, since: Moment | undefined) {
    this.since = since
    this.clock = clock
    this.outcome = new Promise((resolve, reject) => {
      this.#resolve = resolve
      this.#reject = reject
    })
    // Often nobody waits, and the one who renders gets the error anyway.
    this.outcome.catch(() => undefined)
  }

  finish(outcome: { text: string } | 'private'): void {
    this.#end()
    this.#resolve(outcome)
  }

  fail(error: unknown): void {
    this.#end()
    this.#reject(error)
  }

  /** If so, `other` must not wait for this one: neither would ever end. */
  dependsOn(other: RunningRender): boolean {
    return this === other || [...this.needs].some((needed) => needed.dependsOn(other))
  }

  #end(): void {
    clearTimeout(this.#timer)
    this.needs.clear()
  }
}
