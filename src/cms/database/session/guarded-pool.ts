import type { QueryResult } from 'kysely'
import { DatabaseError, LimitError, UsageError } from '../../../base/errors/index.ts'
import type { AnyRow, Dialect, Link, Pool, Purpose } from '../dialects/dialect.ts'
import { DIFF_SOURCES, decodeBinaryText } from './binary-text.ts'
import { checkPacketSize } from './check-size.ts'
import type { Pacer } from './pacer.ts'
import { storableValue } from './storable-value.ts'

/** A statement that is about to be sent. */
export interface QueryEvent {
  readonly sql: string
  readonly parameters: readonly unknown[]
}

/** As SQLite, PostgreSQL and MySQL say it. */
const MISSING_TABLE_OR_COLUMN =
  /no such (?:table|column)|has no column named|(?:relation|column) \S+ does not exist|Table \S+ doesn't exist|Unknown column/
const LONGEST_SHOWN_SQL = 500

/** A driver's pool with checked values, our own errors and listeners. */
export class GuardedPool implements Pool {
  readonly listeners = new Set<(event: QueryEvent) => void>()
  /** The names of the binary columns that are read as text. */
  readonly binaryText = new Set(DIFF_SOURCES)
  readonly #pool: Pool
  readonly #dialect: Dialect
  readonly #pacer: Pacer
  #inUse = 0
  #onIdle: (() => void) | undefined
  #closing: Promise<void> | undefined

  constructor(pool: Pool, dialect: Dialect, pacer: Pacer) {
    this.#pacer = pacer
    this.#pool = pool
    this.#dialect = dialect
  }

  async acquire(purpose: Purpose): Promise<Link> {
    if (this.#closing)
      throw new UsageError(9020, 'The database is closed. Call close() after the last query.', {})
    this.#inUse++
    try {
      const link = await this.#pool.acquire(purpose)
      return {
        run: (sql, values) => this.#run(link, purpose, sql, values),
        release: (isBroken) => {
          link.release(isBroken)
          this.#leave()
        },
      }
    } catch (cause) {
      this.#leave()
      if (cause instanceof DatabaseError && cause.details.reason === 'busy') throw cause
      const message = `Cannot open the ${this.#dialect.name} database: ${messageOf(cause)}. Check the option "url".`
      throw new DatabaseError(9021, message, { reason: 'connection' }, { cause })
    }
  }

  /** Lets the queries and transactions that have begun finish first. */
  close(): Promise<void> {
    this.#closing ??= new Promise<void>((resolve) => {
      if (this.#inUse === 0) resolve()
      else this.#onIdle = resolve
    }).then(() => this.#pool.close())
    return this.#closing
  }

  #leave(): void {
    if (--this.#inUse === 0) this.#onIdle?.()
  }

  async #run(
    link: Link,
    purpose: Purpose,
    sql: string,
    values: readonly unknown[],
  ): Promise<QueryResult<AnyRow>> {
    const limit = this.#dialect.maxParameters
    if (values.length > limit) {
      const message = `A statement has ${values.length} values, and ${this.#dialect.name} takes ${limit}. Split it.`
      throw new LimitError(9022, message, { limit })
    }
    // PostgreSQL takes a whole list as one value.
    const parameters = values.map((value) =>
      Array.isArray(value) && this.#dialect.name === 'postgres' ? value : storableValue(value, 'a parameter'),
    )
    const pause = purpose === 'read' ? undefined : this.#pacer.pause()
    if (pause) await pause
    for (const listener of this.listeners) listener({ sql, parameters })
    try {
      if (this.#dialect.name === 'mysql') await checkPacketSize(link, sql, parameters)
      const result = await link.run(sql, parameters)
      decodeBinaryText(result.rows, this.binaryText)
      return result
    } catch (cause) {
      if (cause instanceof LimitError) throw cause
      const reason = this.#dialect.reasonOf(Object(cause))
      const what =
        reason === 'connection'
          ? 'The connection to the database was lost'
          : 'The database refused a statement'
      const message = `${what}: ${withAdvice(messageOf(cause))}\n${sql.slice(0, LONGEST_SHOWN_SQL)}`
      throw new DatabaseError(9023, message, { reason, sql }, { cause })
    }
  }
}

/** Node reports a refused connection to a host with several addresses without a message. */
function messageOf(error: unknown): string {
  const { message, code } = Object(error)
  return String(message || code || error)
}

function withAdvice(problem: string): string {
  if (problem.includes('readonly database')) {
    return `${problem}. The SQLite file or its folder is read-only. To write, this process needs the right to both.`
  }
  if (!MISSING_TABLE_OR_COLUMN.test(problem)) return problem
  return `${problem}. If that name is right, call migrate() or run "pagewright migrate".`
}
