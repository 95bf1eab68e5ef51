import type { QueryResult } from 'kysely'
import { type Logger, UsageError } from '../../../base/errors/index.ts'
import { ContextValue } from '../../../events/index.ts'
import { Batch } from '../batch/batch.ts'
import type { AnyRow, Dialect, Link, Pool, Purpose } from '../dialects/dialect.ts'
import type { Pacer } from './pacer.ts'
import { purposeOf } from './purpose-of.ts'
import { takeSavepoint } from './savepoints.ts'
import { Transaction } from './transaction.ts'
import { lockTimedOut } from './writer-limits.ts'

interface TransactionOptions {
  readonly purpose?: Purpose
  /** Inside another transaction it takes no savepoint, and its failure fails that one too. */
  readonly isStep?: boolean
}

/** Sends each statement to the transaction of the code that runs it, or else to the pool. */
export class Session {
  readonly dialect: Dialect
  readonly pacer: Pacer
  readonly #pool: Pool
  readonly #logger: Logger
  readonly #storage = new ContextValue<Transaction | undefined>()

  constructor(dialect: Dialect, pool: Pool, pacer: Pacer, logger: Logger) {
    this.pacer = pacer
    this.dialect = dialect
    this.#pool = pool
    this.#logger = logger
  }

  get isInTransaction(): boolean {
    return this.#nearest()?.state === 'open'
  }

  async acquire(purpose: Purpose): Promise<Link> {
    const transaction = this.#current()
    if (transaction === undefined) return this.#pool.acquire(purpose)
    const link = await transaction.acquire()
    if (link === undefined) return this.acquire(purpose)
    return transaction.batch?.guard(link) ?? link
  }

  /** The transaction's batch, if it can be used at once: nobody has the turn, and no pause is due. */
  freeBatch(): Batch | undefined {
    const transaction = this.#nearest()
    return transaction?.isFree && !this.pacer.pause() ? transaction.batch : undefined
  }

  /** Gives `work` the transaction's batch and its turn on the connection. Where there is no batch, one lasts for this call. */
  async withBatch<Result>(
    purpose: Purpose,
    work: (batch: Batch, link: Link) => Result | Promise<Result>,
  ): Promise<Result> {
    const transaction = this.#current()
    const link = await (transaction?.acquire() ?? this.#pool.acquire(purpose))
    if (link === undefined) return this.withBatch(purpose, work)
    try {
      const pause = transaction && this.pacer.pause()
      if (pause) await pause
      const batch = transaction?.batch ?? new Batch(this.dialect)
      const result = await work(batch, link)
      if (batch !== transaction?.batch) await batch.finish(link)
      return result
    } finally {
      link.release()
    }
  }

  async run(sql: string, values: readonly unknown[]): Promise<QueryResult<AnyRow>> {
    const link = await this.acquire(purposeOf(sql))
    try {
      return await link.run(sql, values)
    } finally {
      link.release()
    }
  }

  async transaction<Result>(
    work: () => Result | Promise<Result>,
    options: TransactionOptions = {},
  ): Promise<Result> {
    const parent = this.#current()
    if (parent === undefined) return this.#runOutermost(work, options.purpose ?? 'write')
    const turn = await parent.acquire()
    if (turn === undefined) return this.transaction(work, options)
    try {
      return await this.#runInside(parent, turn, work, options.isStep === true)
    } finally {
      turn.release()
    }
  }

  /** What runs at the end of the open transaction, and still inside it. The list is the same at each of its levels. */
  beforeCommit(): (() => Promise<void>)[] {
    return this.#current()?.outermost.beforeCommit ?? []
  }

  /** For background work, whose timer may have been started inside a transaction. */
  outsideTransaction<Result>(work: () => Result): Result {
    return this.#storage.run(undefined, work)
  }

  /** A transaction that holds the write lock from its start, and so can trust what its batch has read. */
  writeExclusively<Result>(work: () => Promise<Result>, isStep: boolean): Promise<Result> {
    const locked = async (): Promise<Result> => {
      await this.lockForWriting()
      const current = this.#current()
      if (current !== undefined) current.batch ??= new Batch(this.dialect)
      return work()
    }
    // Where there is a batch, there is the lock.
    return this.transaction(() => (this.#current()?.batch ? work() : locked()), { purpose: 'lock', isStep })
  }

  async afterCommit(callback: () => unknown): Promise<void> {
    const transaction = this.#nearest()
    if (transaction === undefined) await this.#callSafely(callback)
    else if (transaction.state === 'open') transaction.callbacks.push(callback)
  }

  async lockForWriting(): Promise<void> {
    const current = this.#current()
    if (current === undefined) {
      throw new UsageError(
        9031,
        'lockForWriting() lasts as long as a transaction. Call it inside transaction().',
        {},
      )
    }
    const lock = this.dialect.writeLock
    if (lock === undefined || current.isLocked) return
    const link = await this.acquire('write')
    try {
      if (current.isLocked) return
      const { rows } = await link.run(lock.take, [])
      if (rows[0]?.taken !== 1) throw lockTimedOut()
      // Rolling back to a savepoint frees a lock that ends by itself, so that kind belongs to the level that took it.
      const holder = lock.release === undefined ? current : current.outermost
      holder.hasWriteLock = true
    } finally {
      link.release()
    }
  }

  async #runOutermost<Result>(work: () => Result | Promise<Result>, purpose: Purpose): Promise<Result> {
    const link = await this.#pool.acquire(purpose)
    const transaction = new Transaction(link, undefined)
    let isSound = true
    let result: Result
    try {
      await link.run(this.dialect.begin, [])
      result = await this.#storage.run(transaction, work)
      for (const write of transaction.beforeCommit) await this.#storage.run(transaction, write)
      await transaction.commit('COMMIT')
    } catch (error) {
      isSound = await transaction.rollBack([['ROLLBACK', []]])
      throw error
    } finally {
      const isUnlocked = !transaction.hasWriteLock || (await this.#unlock(link))
      link.release(!isSound || !isUnlocked)
    }
    for (const callback of transaction.callbacks) {
      await this.#callSafely(callback)
      await this.pacer.pause()
    }
    return result
  }

  async #runInside<Result>(
    parent: Transaction,
    turn: Link,
    work: () => Result | Promise<Result>,
    isStep: boolean,
  ): Promise<Result> {
    const transaction = new Transaction(parent.link, parent)
    const savepoint = isStep ? undefined : await takeSavepoint(parent, turn)
    const restoreBatch = savepoint && parent.batch?.mark()
    try {
      const result = await this.#storage.run(transaction, work)
      await transaction.commit(savepoint?.release)
      if (savepoint) parent.unreleased = savepoint.unreleased
      for (const callback of transaction.callbacks) parent.callbacks.push(callback)
      return result
    } catch (error) {
      await transaction.rollBack(savepoint?.undo() ?? [])
      restoreBatch?.()
      if (isStep) parent.fail(error)
      throw error
    }
  }

  async #unlock(link: Link): Promise<boolean> {
    const release = this.dialect.writeLock?.release
    try {
      if (release !== undefined) await link.run(release, [])
      return true
    } catch {
      return false
    }
  }

  /** The data is committed by now. A rejection would make the caller think that it is not, and write it again. */
  async #callSafely(callback: () => unknown): Promise<void> {
    try {
      await callback()
    } catch (error) {
      this.#logger.error(
        `An afterCommit callback failed: ${error instanceof Error ? error.stack : String(error)}`,
      )
    }
  }

  /** Timers and promises that a transaction started keep its context after it has ended. */
  #nearest(): Transaction | undefined {
    let transaction = this.#storage.get()
    while (transaction?.state === 'committed') transaction = transaction.parent
    return transaction
  }

  #current(): Transaction | undefined {
    const transaction = this.#nearest()
    if (transaction?.state !== 'rolled back') return transaction
    // Otherwise the surviving half of a failed Promise.all would write on its own.
    const message =
      'This query belongs to a transaction that was rolled back. Await all queries inside transaction().'
    throw new UsageError(9033, message, {})
  }
}
