import { sql } from 'kysely'
import { type ColumnRow, columnSql, foundColumn, inTransaction, type SchemaEditor } from './schema-editor.ts'

const TYPES = {
  // With autoincrement the uid of a removed record is never given out again.
  identity: 'integer primary key autoincrement',
  integer: 'integer',
  bigint: 'bigint',
  double: 'real',
  text: 'text',
}

export const sqliteEditor: SchemaEditor = {
  exclusively: (session, work) => inTransaction(session, sql`begin immediate`, work),
  typeOf: ({ kind }) => TYPES[kind],
  tableOptions: async () => '',
  longTextIndex: (column) => sql`(${sql.id(column)})`,

  async readColumns(session, table) {
    // Asking for the columns of a view or a virtual table can fail.
    const tables =
      table === undefined
        ? sql`select name from sqlite_master where type = 'table' and rootpage > 0 and name not glob 'sqlite_*'`
        : sql`select ${table} as name`
    const { rows } = await sql<ColumnRow>`
      select t.name as "table", c.name, c.type, null as length, c.dflt_value as "defaultSql",
        case when c."notnull" then 'NO' else 'YES' end as nullable
      from (${tables}) t, pragma_table_info(t.name) c`.execute(session)
    return rows.map(foundColumn)
  },

  async readIndexNames(session, table) {
    const { rows } = await sql<{ name: string }>`select name from pragma_index_list(${table})`.execute(
      session,
    )
    return rows.map(({ name }) => name)
  },

  // SQLite cannot alter a column, so the values move to a new one and the indexes follow.
  async widen(session, table, column) {
    const { rows: indexes } = await sql<{ name: string; definition: string }>`
      select m.name, m.sql as definition from sqlite_master m, pragma_index_info(m.name) i
      where m.type = 'index' and m.tbl_name = ${table} and i.name = ${column.name}`.execute(session)
    const [target, name, widened] = [sql.id(table), sql.id(column.name), sql.id('_widened')]
    const statements = [
      ...indexes.map((index) => sql`drop index ${sql.id(index.name)}`),
      sql`alter table ${target} add column ${columnSql(sqliteEditor, { ...column, name: '_widened' })}`,
      sql`update ${target} set ${widened} = ${name}`,
      sql`alter table ${target} drop column ${name}`,
      sql`alter table ${target} rename column ${widened} to ${name}`,
      ...indexes.map((index) => sql.raw(index.definition)),
    ]
    for (const statement of statements) await statement.execute(session)
  },
}
