import { sql } from 'kysely'
import { LimitError } from '../../../../base/errors/index.ts'
import { type ColumnRow, columnSql, foundColumn, type SchemaEditor } from './schema-editor.ts'

const TYPES = {
  identity: 'integer not null auto_increment primary key',
  integer: 'integer',
  bigint: 'bigint',
  double: 'double',
}
/** All varchar columns of a table share 64 KB, so longer text is kept apart from the row. */
const LONGEST_VARCHAR = 255
const LOCK_SECONDS = 3600
/** Lock names hold for the whole server, and are short. */
const LOCK = sql`concat('pagewright migration ', md5(database()))`

export const mysqlEditor: SchemaEditor = {
  longTextIndex: (column) => sql`(${sql.id(column)}(${sql.lit(LONGEST_VARCHAR)}))`,

  // Each change to a table commits by itself here, so a lock has to do without a transaction.
  async exclusively(session, work) {
    const lock = sql<{ locked: number | null }>`select get_lock(${LOCK}, ${LOCK_SECONDS}) as locked`
    const { rows } = await lock.execute(session)
    if (Number(rows[0]?.locked) !== 1) {
      const message = `Another process has been migrating this database for ${LOCK_SECONDS} seconds. Let it finish, or end it.`
      throw new LimitError(9220, message, { limit: LOCK_SECONDS })
    }
    try {
      await work()
    } finally {
      await sql`select release_lock(${LOCK})`.execute(session)
    }
  },

  typeOf({ kind, length }) {
    if (kind !== 'text') return TYPES[kind]
    return length && length <= LONGEST_VARCHAR ? `varchar(${length})` : 'longtext'
  },

  // Plain utf8mb4_bin would find 'a' and 'a ' equal.
  async tableOptions(session) {
    const { rows } = await sql<{ version: string }>`select version() as version`.execute(session)
    const collation = rows[0]?.version.includes('MariaDB') ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin'
    return `engine InnoDB character set utf8mb4 collate ${collation}`
  },

  async readColumns(session, table) {
    const { rows } = await sql<ColumnRow>`
      select table_name as "table", column_name as name, is_nullable as nullable, column_default as "defaultSql",
        concat(data_type, if(column_type like '% unsigned%', ' unsigned', '')) as type,
        if(data_type = 'longtext', null, character_maximum_length) as length
      from information_schema.columns where table_schema = database()
      ${table === undefined ? sql`` : sql`and table_name = ${table}`} order by ordinal_position`.execute(
      session,
    )
    return rows.map(foundColumn)
  },

  async readIndexNames(session, table) {
    const { rows } = await sql<{ name: string }>`
      select index_name as name from information_schema.statistics
      where table_schema = database() and table_name = ${table}`.execute(session)
    return rows.map(({ name }) => name)
  },

  async widen(session, table, column) {
    await sql`alter table ${sql.id(table)} modify ${columnSql(mysqlEditor, column)}`.execute(session)
  },
}
