import type { Dialect as KyselyDialect, QueryResult } from 'kysely'
import type { DatabaseErrorReason } from '../../../base/errors/index.ts'

/** The kinds of database. MariaDB counts as `mysql`. */
export type DialectName = 'sqlite' | 'postgres' | 'mysql'

/** Which end of a text `trim` works on. */
export type TrimMode = 'LEADING' | 'TRAILING' | 'BOTH'

/** The trim modes under TYPO3's names. */
export const TrimMode = {
  LEADING: 'LEADING',
  TRAILING: 'TRAILING',
  BOTH: 'BOTH',
  UNSPECIFIED: 'BOTH',
} as const

/** A row whose columns are not known ahead. */
export type AnyRow = Record<string, unknown>

/** SQL with its values, as a link takes them. */
export type BoundSql = readonly [sql: string, values: readonly unknown[]]

/** One connection, reserved for its holder until it is released. */
export interface Link {
  run(sql: string, values: readonly unknown[]): Promise<QueryResult<AnyRow>>
  /** A broken connection is closed, so that nobody inherits its open transaction. */
  release(isBroken?: boolean): void
}

/** What a connection is taken for. `lock` is a transaction that starts by taking the write lock. */
export type Purpose = 'read' | 'write' | 'lock'

/** The connections to one database. */
export interface Pool {
  acquire(purpose: Purpose): Promise<Link>
  close(): Promise<void>
}

export interface PoolOptions {
  readonly url: string
  readonly poolSize: number
  readonly lockTimeout: number
  /** Whether native dates and JSON are read as their text, as SQLite and PHP give them. Objects could not be copied. */
  readsAsText(): boolean
}

/** Gives the placeholder for a value. */
export type Bind = (value: unknown) => string

/** All that differs between databases. Names and strings are quoted the standard way on each. */
export interface Dialect {
  readonly name: DialectName
  readonly kysely: Omit<KyselyDialect, 'createDriver'>
  readonly maxParameters: number
  readonly begin: string
  createPool(options: PoolOptions): Pool
  reasonOf(error: { code?: unknown }): DatabaseErrorReason
  /** The statement that makes other writers wait, and the one that ends this if a commit does not. */
  readonly writeLock?: { readonly take: string; readonly release?: string }

  placeholder(position: number): string
  inList(values: readonly unknown[], isNegated: boolean, bind: Bind): string
  like(text: string, pattern: string): string
  /** Where `part` starts in `text`, or 0. */
  position(text: string, part: string): string
  asText(value: string): string
  byteLength(text: string): string
  average(number: string): string
  trim(text: string, mode: TrimMode, characters: string, bind: Bind): string
}
