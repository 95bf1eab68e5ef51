import { mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { QueryResult } from 'kysely'
import { LRUCache } from 'lru-cache'
import { loadPeer } from '../../../base/configuration/index.ts'
import { Queue } from '../session/queue.ts'
import type { AnyRow, Link, Pool, PoolOptions } from './dialect.ts'

/** What better-sqlite3 and libsql have in common. */
interface Handle {
  readonly inTransaction: boolean
  exec(sql: string): void
  prepare(sql: string): Prepared
  close(): void
}

interface Prepared {
  readonly reader: boolean
  all(values: unknown[]): AnyRow[]
  run(values: unknown[]): { changes: number; lastInsertRowid: number | bigint }
}

type Driver = new (file: string, options: { timeout: number }) => Handle

const MEMORY = ':memory:'
const CONTROL = /^\s*(begin|commit|rollback|savepoint|release|vacuum)\b/i
const READ_ONLY = /^\s*(select|pragma|explain)\b/i
const LONGEST_CACHED_SQL = 10_000
const LONGEST_PAUSE_MS = 20

export function isBusy(error: unknown): boolean {
  return String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY')
}

/** One connection, which its callers get in turn. */
export class SqlitePool implements Pool {
  readonly #driver = loadPeer<Driver>('SQLite', 'libsql', 'better-sqlite3')
  readonly #queue = new Queue()
  readonly #statements = new LRUCache<string, { statement: Prepared; givesRows: boolean }>({ max: 300 })
  readonly #file: string
  readonly #lockTimeout: number
  #handle: Handle | undefined

  constructor({ url, lockTimeout }: PoolOptions) {
    const path = url.replace(/^sqlite:(\/\/)?/, '')
    this.#file = path === MEMORY ? path : resolve(path)
    this.#lockTimeout = lockTimeout
  }

  async acquire(): Promise<Link> {
    await this.#queue.enter()
    try {
      this.#handle ??= await this.#open()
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
      // libsql keeps the file open until its statements are collected, so the log is folded in now.
      this.#handle?.exec('PRAGMA wal_checkpoint(TRUNCATE)')
    } finally {
      this.#statements.clear()
      this.#handle?.close()
      this.#handle = undefined
      this.#queue.leave()
    }
  }

  async #open(): Promise<Handle> {
    if (this.#file !== MEMORY) mkdirSync(dirname(this.#file), { recursive: true })
    // SQLite's own timeout would stop the event loop, so we wait ourselves.
    const handle = new this.#driver(this.#file, { timeout: 0 })
    try {
      await this.#whenFree(() => handle.exec('PRAGMA journal_mode = WAL'))
    } catch (error) {
      handle.close()
      throw error
    }
    return handle
  }

  async #run(handle: Handle, sql: string, values: readonly unknown[]): Promise<QueryResult<AnyRow>> {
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
      handle.exec('COMMIT')
      return result
    } finally {
      if (handle.inTransaction) handle.exec('ROLLBACK')
    }
  }

  #execute(handle: Handle, sql: string, values: readonly unknown[]): QueryResult<AnyRow> {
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
