import { DatabaseError } from '../../../base/errors/index.ts'
import type { Batch } from '../batch/batch.ts'
import type { BoundSql, Link } from '../dialects/dialect.ts'
import { Queue } from './queue.ts'

/** One level of a transaction. Its queries and its inner transactions take turns on its connection. */
export class Transaction {
  readonly parent: Transaction | undefined
  readonly outermost: Transaction
  readonly depth: number
  readonly callbacks: (() => unknown)[] = []
  /** The last writes of an outermost transaction. */
  readonly beforeCommit: (() => Promise<void>)[] = []
  readonly #link: Link
  readonly #queue = new Queue()
  #failure: { cause: unknown } | undefined
  state: 'open' | 'committed' | 'rolled back' = 'open'
  hasWriteLock = false
  /** How many savepoints of its inner levels have ended well, and were not released yet. */
  unreleased = 0
  /** Shared by the level that began it and all inside that. */
  batch: Batch | undefined

  constructor(link: Link, parent: Transaction | undefined) {
    this.#link = link
    this.parent = parent
    this.batch = parent?.batch
    this.outermost = parent?.outermost ?? this
    this.depth = parent === undefined ? 0 : parent.depth + 1
  }

  /** Whether this level or one around it holds the write lock. */
  get isLocked(): boolean {
    return this.hasWriteLock || this.parent?.isLocked === true
  }

  get isFree(): boolean {
    return this.state === 'open' && !this.#queue.isTaken
  }

  /** The connection, or `undefined` if the transaction ended while the caller waited for its turn. */
  async acquire(): Promise<Link | undefined> {
    const turn = this.#queue.enter()
    if (turn) await turn
    if (this.state !== 'open') {
      this.#queue.leave()
      return undefined
    }
    return {
      run: async (sql, values) => {
        this.#assertSound()
        try {
          return await this.#link.run(sql, values)
        } catch (cause) {
          if (cause instanceof DatabaseError) this.#failure = { cause }
          throw cause
        }
      },
      release: () => this.#queue.leave(),
    }
  }

  /** Waits for the queries that have begun, sends what its own batch has put off, and then runs `statement`. */
  async commit(statement: string | undefined): Promise<void> {
    await this.#queue.enter()
    try {
      this.#assertSound()
      if (this.batch !== this.parent?.batch) await this.batch?.finish(this.#link)
      if (statement !== undefined) await this.#link.run(statement, [])
      this.state = 'committed'
    } finally {
      this.#queue.leave()
    }
  }

  /** Returns whether the connection is still fit for use. */
  async rollBack(statements: readonly BoundSql[]): Promise<boolean> {
    this.state = 'rolled back'
    await this.#queue.enter()
    try {
      // After a failed statement PostgreSQL refuses this too, which only leaves a gap in the uids.
      if (this.batch !== this.parent?.batch) await this.batch?.giveBackUids(this.#link).catch(() => {})
      for (const statement of statements) await this.#link.run(...statement)
      return true
    } catch (cause) {
      if (this.parent) this.parent.#failure = { cause }
      return false
    } finally {
      this.#queue.leave()
    }
  }

  /** For an inner level without a savepoint, whose writes cannot be taken back alone. */
  fail(cause: unknown): void {
    this.#failure ??= { cause }
  }

  /** The connection for an inner transaction, whose failures are its own. */
  get link(): Link {
    this.#assertSound()
    return this.#link
  }

  /** After a failed statement PostgreSQL would drop the whole transaction at its commit, and say nothing. */
  #assertSound(): void {
    if (this.#failure === undefined) return
    const { cause } = this.#failure
    // No savepoint would have helped, and the caller may want to try again.
    if (cause instanceof DatabaseError && cause.details.reason === 'connection') throw cause
    const message =
      'The transaction cannot go on, because one of its statements failed. ' +
      'To carry on after a failure, run that statement in a transaction() of its own.'
    throw new DatabaseError(9030, message, { reason: 'other' }, this.#failure)
  }
}
