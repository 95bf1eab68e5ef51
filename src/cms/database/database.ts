import {
  CHECKED_LATER,
  checkOptionRules,
  isFunction,
  type OptionRule,
  type OptionRules,
  PROJECT_RULES,
} from '../../base/configuration/index.ts'
import { type Logger, UsageError } from '../../base/errors/index.ts'
import { BatchedRows } from './batch/batched-rows.ts'
import { ChangeLog } from './change-log.ts'
import { Connection } from './connection.ts'
import type { AnyRow, Dialect, DialectName } from './dialects/dialect.ts'
import { dialectForUrl } from './dialects/dialect-for-url.ts'
import { sqliteFileOf } from './dialects/sqlite-file.ts'
import type { QueryContext } from './query/query-base.ts'
import { QueryBuilder } from './query/query-builder.ts'
import {
  createSchema,
  inspect,
  migrate,
  type RowOf,
  type Schema,
  type ShippedRows,
  syncIdentity,
  type TableDefinitions,
} from './schema/index.ts'
import type { Migration } from './schema/migration/migrate-table.ts'
import { type AnyKysely, createKysely } from './session/create-kysely.ts'
import { GuardedPool, type QueryEvent } from './session/guarded-pool.ts'
import { Pacer } from './session/pacer.ts'
import { Session } from './session/session.ts'
import { WriterLimits } from './session/writer-limits.ts'

/** The options of `createDatabase`. */
export interface DatabaseOptions<Tables extends TableDefinitions = TableDefinitions> {
  /** `sqlite:<file>`, `sqlite::memory:`, `postgres://…` or `mysql://…`. */
  readonly url: string
  /** Your own tables, and additions to the shipped ones. */
  readonly tables?: Tables | undefined
  /** The clock of the time restrictions, as Unix time in seconds. */
  readonly now?: (() => number) | undefined
  /** The most connections to a server. The default is 10. */
  readonly poolSize?: number | undefined
  /** Milliseconds to wait for another writer. The default is 30,000. */
  readonly lockTimeout?: number | undefined
  readonly logger?: Logger | undefined
}

/** The row type of the table `Name`, given the row types by table. */
export type RowIn<Rows, Name> = Name extends keyof Rows ? Rows[Name] : AnyRow

/** A column of the app's replaces the shipped one of that name. */
type RowsWith<Tables extends TableDefinitions> = Omit<ShippedRows, keyof Tables> & {
  [Name in keyof Tables]: RowOf<Tables[Name]> &
    (Name extends keyof ShippedRows ? Omit<ShippedRows[Name], keyof Tables[Name]['columns']> : unknown)
}

/** Where connections and query builders come from. A `Database` is one. */
export interface ConnectionPool<Rows = ShippedRows> {
  getConnectionForTable(table: string): Connection
  getQueryBuilderForTable<Name extends string>(table: Name): QueryBuilder<RowIn<Rows, Name>>
}

const COUNT: OptionRule = [
  'an integer from 1 up',
  (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) < 2 ** 31,
]

const RULES: OptionRules<DatabaseOptions> = {
  url: CHECKED_LATER,
  tables: CHECKED_LATER,
  now: ['a function that gives Unix time in seconds', isFunction],
  poolSize: COUNT,
  lockTimeout: COUNT,
  logger: PROJECT_RULES.logger,
}

/** A database with its schema. Make one with `createDatabase`. */
export class Database implements ConnectionPool {
  /** From the first page, write or `migrate()` on, it says what the database really has. */
  readonly schema: Schema
  readonly dialect: DialectName
  /** @internal The path of a SQLite database. */
  readonly file: string | undefined
  /** @internal Its queries join the current transaction. */
  readonly kysely: AnyKysely
  /** @internal */
  readonly changes: ChangeLog
  /** @internal */
  readonly rows: BatchedRows
  readonly #pool: GuardedPool
  readonly #context: QueryContext
  readonly #declared: Schema
  readonly #logger: Logger
  #isInspected = false
  #inspecting: Promise<void> | undefined

  /** @internal */
  constructor(options: DatabaseOptions, given?: Dialect) {
    checkOptionRules('createDatabase()', options, RULES)
    const dialect = given ?? dialectForUrl(options.url)
    const {
      url,
      tables,
      now = () => Date.now() / 1000,
      poolSize = 10,
      lockTimeout = 30_000,
      logger = console,
    } = options
    this.#declared = createSchema(tables)
    this.schema = this.#declared
    this.#logger = logger
    this.dialect = dialect.name
    this.file = dialect.name === 'sqlite' ? sqliteFileOf(url) : undefined
    const poolOptions = { url, poolSize, lockTimeout, readsAsText: () => this.schema.isTypo3 }
    const pool = dialect.createPool(poolOptions)
    const pacer = new Pacer()
    // SQLite has one writer at a time, and its pool keeps a connection for readers itself.
    const shared = dialect.name === 'sqlite' ? pool : new WriterLimits(pool, poolOptions)
    this.#pool = new GuardedPool(shared, dialect, pacer)
    const session = new Session(dialect, this.#pool, pacer, logger)
    this.rows = new BatchedRows(session)
    this.kysely = createKysely(session)
    this.changes = new ChangeLog(session, this.kysely, url, () => this.schema)
    const syncUids = (table: string): Promise<void> => syncIdentity(this.kysely, this.dialect, table)
    const currentSchema = (): Schema => this.schema
    this.#context = {
      session,
      get schema() {
        return currentSchema()
      },
      inspect: () => this.inspect(),
      kysely: this.kysely,
      syncUids,
      now: () => Math.floor(now()),
    }
  }

  /** @internal Fits `schema` to the database, which it only reads. Once that is done there is nothing to await. */
  inspect(): Promise<void> | undefined {
    if (this.#isInspected) return undefined
    // An inspection from outside may be waiting for this transaction's connection.
    if (this.#context.session.isInTransaction) return this.#inspectAgain()
    this.#inspecting ??= this.#inspectAgain().finally(() => {
      this.#inspecting = undefined
    })
    return this.#inspecting
  }

  async #inspectAgain(): Promise<void> {
    const schema = await inspect(this.kysely, this.dialect, this.#declared)
    Object.assign(this, { schema })
    this.#isInspected = true
    for (const { typo3 } of schema.tables.values()) {
      for (const field of typo3?.binary ?? []) this.#pool.binaryText.add(field)
    }
  }

  /** A new connection object, with a `lastInsertId()` of its own. */
  getConnectionForTable(_table: string): Connection {
    return new Connection(this.#context)
  }

  /** A new query builder, whose rows are typed as those of `table`. */
  getQueryBuilderForTable<Name extends string>(_table: Name): QueryBuilder<RowIn<ShippedRows, Name>> {
    return new QueryBuilder(this.#context)
  }

  /** Unix time in seconds, from the option `now`. */
  now(): number {
    return this.#context.now()
  }

  /** Adds the tables, columns and indexes that are missing. It never drops data. */
  migrate(): Promise<void> {
    return this.migrateReporting(() => {})
  }

  /** @internal `report` hears of each change before it is made. */
  async migrateReporting(report: Migration['report']): Promise<void> {
    if (this.#context.session.isInTransaction) {
      throw new UsageError(
        9111,
        'migrate() would end the open transaction on MariaDB. Call it outside transaction().',
        {},
      )
    }
    await migrate(this.kysely, this.#context.session.dialect, this.#declared, this.#logger, report)
    // One that began earlier must not have the last word.
    await this.#inspecting?.catch(() => undefined)
    await this.#inspectAgain()
  }

  /**
   * Commits all that `work` writes, or nothing if it throws. Every query of this database that `work` causes joins
   * the transaction, and one inside another is a savepoint.
   */
  transaction<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return this.#context.session.transaction(work)
  }

  /** Calls back after the outermost commit and never after a rollback; outside a transaction, at once. Failures are logged. */
  afterCommit(callback: () => unknown): Promise<void> {
    return this.#context.session.afterCommit(callback)
  }

  /** Makes all who call this, in any process, wait until the current transaction has ended. */
  lockForWriting(): Promise<void> {
    return this.#context.session.lockForWriting()
  }

  /**
   * @internal A transaction that holds the write lock from its start. A step of a larger one spares the savepoint:
   * its failure fails that one too.
   */
  writeExclusively<Result>(work: () => Promise<Result>, { isStep = false } = {}): Promise<Result> {
    const inspectFirst = async (): Promise<Result> => {
      await this.inspect()
      return work()
    }
    return this.#context.session.writeExclusively(this.#isInspected ? work : inspectFirst, isStep)
  }

  /** @internal Await it between the steps of long work that sends no statements, so that requests are answered. */
  pause(): Promise<void> | undefined {
    return this.#context.session.pacer.pause()
  }

  /** Tells `listener` of each statement before it is sent. The returned function ends that. */
  onQuery(listener: (event: QueryEvent) => void): () => void {
    this.#pool.listeners.add(listener)
    return () => void this.#pool.listeners.delete(listener)
  }

  /** Waits for running queries and transactions, and closes the connections. */
  async close(): Promise<void> {
    if (this.#context.session.isInTransaction) {
      throw new UsageError(9112, 'close() waits for open transactions. Call it outside transaction().', {})
    }
    this.changes.isClosed = true
    await this.#pool.close()
  }
}

/**
 * A database, which connects at its first query.
 *
 * @example
 * const database = createDatabase({ url: 'sqlite:var/site.sqlite' })
 * await database.migrate()
 */
export function createDatabase<const Tables extends TableDefinitions = Record<never, never>>(
  options: DatabaseOptions<Tables>,
): ConnectionPool<RowsWith<Tables>> & Database {
  return new Database(options) as ConnectionPool<RowsWith<Tables>> & Database
}
