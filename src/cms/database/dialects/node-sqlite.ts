import type { AnyRow } from './dialect.ts'
import type { Reading } from './sqlite-packed-rows.ts'

/** What we use of `node:sqlite`, which the types of Node 20 lack. */
interface NodeSqlite {
  DatabaseSync: new (file: string) => DatabaseSync
  StatementSync: { prototype: Partial<StatementSync> }
}

interface DatabaseSync {
  readonly isTransaction: boolean
  exec(sql: string): void
  prepare(sql: string): StatementSync
  close(): void
}

interface StatementSync {
  columns: Reading['columns']
  setReadBigInts(isOn: boolean): void
  iterate(...values: unknown[]): Iterable<AnyRow>
  run(...values: unknown[]): { changes: bigint; lastInsertRowid: bigint }
}

/** The result codes that we tell apart. The lowest byte of a code is its kind. */
const CODE_NAMES: Readonly<Record<number, string>> = {
  5: 'SQLITE_BUSY',
  8: 'SQLITE_READONLY',
  10: 'SQLITE_IOERR',
  14: 'SQLITE_CANTOPEN',
  1555: 'SQLITE_CONSTRAINT_PRIMARYKEY',
  2067: 'SQLITE_CONSTRAINT_UNIQUE',
}

/** Node's own SQLite in the shape of the drivers, if this Node has it. */
export function loadNodeSqlite() {
  const sqlite = process.getBuiltinModule('node:sqlite') as NodeSqlite | undefined
  // It came with `isTransaction`, in Node 22.16.
  if (sqlite?.StatementSync.prototype.columns === undefined) return undefined
  return (file: string) => {
    const database = withNamedCode(() => new sqlite.DatabaseSync(file))
    return {
      get inTransaction() {
        return database.isTransaction
      },
      exec: (sql: string) => withNamedCode(() => database.exec(sql)),
      prepare: (sql: string) => adaptStatement(withNamedCode(() => database.prepare(sql))),
      close: () => database.close(),
    }
  }
}

function adaptStatement(statement: StatementSync) {
  // Otherwise an integer beyond 2^53 would be an error. The other drivers round it.
  statement.setReadBigInts(true)
  return {
    columns: () => statement.columns(),
    reader: statement.columns().length > 0,
    // Node's `all` would leave out a column that a migration has added since the statement was prepared.
    all: (values: unknown[]) => withNamedCode(() => Array.from(statement.iterate(...values), plainRow)),
    run(values: unknown[]) {
      const { changes, lastInsertRowid } = withNamedCode(() => statement.run(...values))
      return { changes: Number(changes), lastInsertRowid }
    },
  }
}

/** Node's rows have no prototype. */
function plainRow(row: AnyRow): AnyRow {
  for (const name in row) if (typeof row[name] === 'bigint') row[name] = Number(row[name])
  return { ...row }
}

function withNamedCode<Value>(call: () => Value): Value {
  try {
    return call()
  } catch (error) {
    const { errcode } = error as { errcode?: number }
    const code = errcode && (CODE_NAMES[errcode] ?? CODE_NAMES[errcode & 0xff])
    throw code ? Object.assign(error as Error, { code }) : error
  }
}
