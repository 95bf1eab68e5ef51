import { createHash } from 'node:crypto'
import { sql } from 'kysely'
import { ConfigurationError } from '../../../../base/errors/index.ts'
import type { Index } from '../define-table.ts'
import { isLongText, storageOf } from '../storage.ts'
import type { Table } from '../table.ts'
import { columnSql, type SchemaEditor, type Session, type Sql, type StoredColumn } from './schema-editor.ts'

/** Each holds the values of those before it. */
const NUMBER_KINDS = ['integer', 'bigint', 'double']

/** One run of `migrate()`. */
export interface Migration {
  readonly session: Session
  readonly editor: SchemaEditor
  /** Awaited before each change to a table that exists. */
  beforeChange(): Promise<void>
  report(change: SchemaChange): void
}

/** One step of a migration. A table that is created has its columns and indexes with it. */
export interface SchemaChange {
  readonly table: string
  readonly type: 'create' | 'add' | 'widen' | 'index'
  readonly columns: readonly string[]
}

/** Creates `table`, or adds and widens what the database's falls short of. */
export async function migrateTable(migration: Migration, table: Table): Promise<void> {
  const { session, editor, beforeChange, report } = migration
  const wanted = [...table.columns].map(
    ([name, column]): StoredColumn => ({
      name,
      ...storageOf(column),
      nullable: column.nullable ?? false,
      default: column.defaultInSql ? column.default : undefined,
    }),
  )
  const present = await editor.readColumns(session, table.name)
  if (present.length === 0) {
    report({ table: table.name, type: 'create', columns: [] })
    const columns = sql.join(wanted.map((column) => columnSql(editor, column)))
    const options = sql.raw(await editor.tableOptions(session))
    await sql`create table ${sql.id(table.name)} (${columns}) ${options}`.execute(session)
  } else {
    for (const column of wanted) {
      const stored = present.find(({ name }) => name === column.name)
      const wider = stored && widened(table.name, stored, column)
      if (stored && !wider) continue
      report({ table: table.name, type: stored ? 'widen' : 'add', columns: [column.name] })
      await beforeChange()
      if (wider) await editor.widen(session, table.name, wider)
      if (!stored)
        await sql`alter table ${sql.id(table.name)} add ${columnSql(editor, column)}`.execute(session)
    }
  }
  await addMissingIndexes(migration, table, present.length === 0)
}

/** The column that holds the values of both, unless `stored` already does. */
function widened(table: string, stored: StoredColumn, wanted: StoredColumn): StoredColumn | undefined {
  if (wanted.kind === 'identity') return undefined
  if ((stored.kind === 'text') !== (wanted.kind === 'text')) {
    const message =
      `${table}.${wanted.name} holds ${stored.kind === 'text' ? 'text' : 'numbers'} in the database, but not in the ` +
      'schema. Converting could lose data: add a column of another name and copy the values.'
    throw new ConfigurationError(9221, message, { table, field: wanted.name })
  }
  const kind =
    NUMBER_KINDS.indexOf(wanted.kind) > NUMBER_KINDS.indexOf(stored.kind) ? wanted.kind : stored.kind
  const length = stored.length && wanted.length && Math.max(stored.length, wanted.length)
  const nullable = stored.nullable || wanted.nullable
  if (kind === stored.kind && length === stored.length && nullable === stored.nullable) return undefined
  return { name: stored.name, kind, length, nullable, default: wanted.default }
}

async function addMissingIndexes(
  { session, editor, beforeChange, report }: Migration,
  table: Table,
  isNewTable: boolean,
): Promise<void> {
  const present = new Set(await editor.readIndexNames(session, table.name))
  for (const index of table.indexes) {
    const name = indexName(table.name, index)
    if (present.has(name)) continue
    if (!isNewTable) {
      report({ table: table.name, type: 'index', columns: index.columns })
      await beforeChange()
    }
    const create = index.unique ? sql`create unique index` : sql`create index`
    await sql`${create} ${sql.id(name)} on ${sql.id(table.name)} ${indexKey(editor, table, index)}`.execute(
      session,
    )
    present.add(name)
  }
}

function indexKey(editor: SchemaEditor, table: Table, { columns }: Index): Sql {
  const [first = ''] = columns
  const column = table.columns.get(first)
  if (column && isLongText(column)) return editor.longTextIndex(first)
  return sql`(${sql.join(columns.map((name) => sql.id(name)))})`
}

/** The hash keeps names apart that are cut to the 63 characters which every database allows. */
function indexName(table: string, { columns, unique = false }: Index): string {
  const hash = createHash('sha256').update(`${table} ${columns} ${unique}`).digest('hex')
  return `${[table, ...columns].join('_').slice(0, 54)}_${hash.slice(0, 8)}`
}
