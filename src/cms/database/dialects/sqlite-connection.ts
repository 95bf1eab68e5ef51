import { setTimeout as sleep } from 'node:timers/promises'
import type { QueryResult } from 'kysely'
import { LRUCache } from 'lru-cache'
import { Queue } from '../session/queue.ts'
import type { AnyRow, Link } from './dialect.ts'
import type { SqliteHandle, SqliteStatement } from './sqlite-driver.ts'
import { isBusy, type SqliteFile } from './sqlite-file.ts'

const CONTROL = /^\s*(begin|commit|rollback|savepoint|release|vacuum)\b/i
const READ_ONLY = /^\s*(select|pragma|explain)\b/i
const LONGEST_CACHED_SQL = 10_000
const LONGEST_PAUSE_MS = 20

/** One connection, which its callers get in turn. */
export class SqliteConnection {
  readonly #queue = new Queue()
  readonly #statements = new LRUCache<string, { statement: SqliteStatement; givesRows: boolean }>({
    max: 300,
  })
  readonly #file: SqliteFile
  readonly #lockTimeout: number
  #handle: SqliteHandle | undefined

  constructor(file: SqliteFile, lockTimeout: number) {
    this.#file = file
    this.#lockTimeout = lockTimeout
  }

  async acquire(): Promise<Link> {
    await this.#queue.enter()
    try {
      this.#handle ??= await this.#whenFree(() => this.#file.open())
    } catch (error) {
      this.#queue.leave()
      throw error
    }
    const handle = this.#handle
    return { run: (sql, values) => this.#run(handle, sql, values), release: () => this.#queue.leave() }
  }

  async close(): Promise<void> {
    await this.#queue.enter()
    try {
      if (this.#handle) this.#file.close(this.#handle)
    } finally {
      this.#statements.clear()
      this.#handle = undefined
      this.#queue.leave()
    }
  }

  async #run(handle: SqliteHandle, sql: string, values: readonly unknown[]): Promise<QueryResult<AnyRow>> {
    if (CONTROL.test(sql)) {
      // `VACUUM INTO ?` has a value, and cannot run in a transaction.
      await this.#whenFree(() => (values.length > 0 ? this.#execute(handle, sql, values) : handle.exec(sql)))
      return { rows: [] }
    }
    if (READ_ONLY.test(sql) || handle.inTransaction) {
      return this.#whenFree(() => this.#execute(handle, sql, values))
    }
    // libsql leaves a prepared statement that met a lock running, which blocks every later commit.
    await this.#whenFree(() => handle.exec('BEGIN IMMEDIATE'))
    try {
      const result = this.#execute(handle, sql, values)
      // Outside of WAL mode a commit has to wait for readers.
      await this.#whenFree(() => handle.exec('COMMIT'))
      return result
    } finally {
      if (handle.inTransaction) handle.exec('ROLLBACK')
    }
  }

  #execute(handle: SqliteHandle, sql: string, values: readonly unknown[]): QueryResult<AnyRow> {
    let prepared = this.#statements.get(sql)
    if (prepared === undefined) {
      const statement = handle.prepare(sql)
      // `reader` is a call into native code, and never changes.
      prepared = { statement, givesRows: statement.reader }
      if (sql.length <= LONGEST_CACHED_SQL) this.#statements.set(sql, prepared)
    }
    const { statement, givesRows } = prepared
    // The drivers bind every number as a float, which a text column would store as "5.0".
    const bound = values.map((value) => (Number.isSafeInteger(value) ? BigInt(value as number) : value))
    if (givesRows) return { rows: statement.all(bound) }
    const { changes, lastInsertRowid } = statement.run(bound)
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) }
  }

  async #whenFree<Value>(attempt: () => Value): Promise<Value> {
    const deadline = performance.now() + this.#lockTimeout
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        return attempt()
      } catch (error) {
        if (!isBusy(error) || performance.now() >= deadline) throw error
      }
      await sleep(pause)
    }
  }
}
