import { loadPeer, resolvePackage } from '../../../base/configuration/index.ts'
import type { AnyRow } from './dialect.ts'
import { loadNodeSqlite } from './node-sqlite.ts'

/** A connection, as better-sqlite3 and libsql have it in common. */
export interface SqliteHandle {
  readonly inTransaction: boolean
  exec(sql: string): void
  prepare(sql: string): SqliteStatement
  close(): void
}

export interface SqliteStatement {
  readonly reader: boolean
  all(values: unknown[]): AnyRow[]
  run(values: unknown[]): { changes: number; lastInsertRowid: number | bigint }
}

type Driver = new (file: string, options: { timeout: number }) => SqliteHandle

/** Connects to a file, or to a `file:` URL. */
export type Connect = (file: string) => SqliteHandle

const PACKAGES = ['libsql', 'better-sqlite3'] as const

/** An installed driver, or else Node's own. */
export function loadDriver(): Connect {
  const builtIn = PACKAGES.some((name) => resolvePackage(name)) ? undefined : loadNodeSqlite()
  if (builtIn) return builtIn
  const Driver = loadPeer<Driver>('SQLite before Node 22.16', ...PACKAGES)
  // SQLite's own timeout would stop the event loop, so we wait ourselves.
  return (file) => new Driver(file, { timeout: 0 })
}
