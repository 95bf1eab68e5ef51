import { loadPeer, resolvePackage } from '../../../base/configuration/index.ts'
import type { AnyRow } from './dialect.ts'
import { loadNodeSqlite } from './node-sqlite.ts'
import { packedRows, type Reading } from './sqlite-packed-rows.ts'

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

interface DriverHandle extends SqliteHandle {
  prepare(sql: string): SqliteStatement & Reading
}

type Driver = new (file: string, options: { timeout: number }) => DriverHandle

/** Connects to a file, or to a `file:` URL. */
export type Connect = (file: string) => SqliteHandle

const PACKAGES = ['libsql', 'better-sqlite3'] as const

/** An installed driver, or else Node's own. */
export function loadDriver(): Connect {
  const builtIn = PACKAGES.some((name) => resolvePackage(name)) ? undefined : loadNodeSqlite()
  if (builtIn) return (file) => withPackedRows(builtIn(file))
  const Driver = loadPeer<Driver>('SQLite before Node 22.16', ...PACKAGES)
  // SQLite's own timeout would stop the event loop, so we wait ourselves.
  return (file) => withPackedRows(new Driver(file, { timeout: 0 }))
}

function withPackedRows(handle: DriverHandle): SqliteHandle {
  return {
    get inTransaction() {
      return handle.inTransaction
    },
    exec: (sql) => handle.exec(sql),
    close: () => handle.close(),
    prepare(sql) {
      const statement = handle.prepare(sql)
      return {
        reader: statement.reader,
        all: packedRows(sql, statement, (packed) => handle.prepare(packed)),
        run: (values) => statement.run(values),
      }
    },
  }
}
