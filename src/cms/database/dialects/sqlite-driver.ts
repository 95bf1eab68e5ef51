import { loadPeer } from '../../../base/configuration/index.ts'
import type { AnyRow } from './dialect.ts'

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

/** Gives the function that connects to a file. */
export function loadDriver(): (file: string) => SqliteHandle {
  const Driver = loadPeer<Driver>('SQLite', 'libsql', 'better-sqlite3')
  // SQLite's own timeout would stop the event loop, so we wait ourselves.
  return (file) => new Driver(file, { timeout: 0 })
}
