import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createDatabase } from 'pagewright/database'
import { createProject } from './project.ts'

const FIXTURE = join(import.meta.dirname, '../conformance/cases/fixture-sites')
const SCHEMA = JSON.parse(readFileSync(join(FIXTURE, 'typo3-13-schema.json'), 'utf8'))
/** The others are empty, and making a table takes a server long. */
const ON_SERVERS =
  /^(?:pages|tt_content|fe_groups|sys_(?:cat.*|history|refindex|template|file(?!_proc|mounts).*))$/

/** SQLite's names for TYPO3's types, in the words of each database. */
const TYPES = {
  sqlite: (type) => type,
  mysql: (type) => ({ CLOB: 'longtext', BLOB: 'mediumblob' })[type] ?? type,
  postgres: (type) => ({ CLOB: 'text', BLOB: 'bytea' })[type] ?? type.replace(' UNSIGNED', ''),
}
const IDENTITY = {
  sqlite: 'integer primary key autoincrement',
  mysql: 'int unsigned not null auto_increment primary key',
  postgres: 'serial primary key',
}

export const TYPO3_FILE = join(FIXTURE, 'typo3-13.sqlite')

/** Fills the empty database at `url` with TYPO3's tables and the fixture's records, and then runs `statements`. */
export async function makeTypo3Database(url, statements = []) {
  const database = createDatabase({ url })
  const connection = database.getConnectionForTable('pages')
  if (database.dialect === 'sqlite') copyFileSync(TYPO3_FILE, url.replace('sqlite:', ''))
  else await fillServer(database)
  for (const statement of statements) await connection.executeStatement(statement)
  await database.close()
  return url
}

/** A table as TYPO3 makes it for an extension. `columns` are SQL, with SQLite's names for the types. */
export function typo3Table(dialect, name, columns) {
  const typed = columns.map((column) => typo3Column(dialect, column))
  const options = dialect === 'mysql' ? ' character set utf8mb4 collate utf8mb4_unicode_ci' : ''
  return `create table "${name}" (${typed.join(', ')})${options}`
}

export function typo3Column(dialect, column) {
  if (column === 'uid') return `uid ${IDENTITY[dialect]}`
  return column.replace(/\b(?:CLOB|BLOB|\w+ UNSIGNED)\b/, TYPES[dialect])
}

async function fillServer(database) {
  const { kysely, dialect } = database
  const run = (sql) => database.getConnectionForTable('pages').executeStatement(sql)
  const copy = join(createProject(), 'typo3.sqlite')
  copyFileSync(TYPO3_FILE, copy)
  const source = createDatabase({ url: `sqlite:${copy}` })
  for (const [name, { columns, primaryKey }] of Object.entries(SCHEMA)) {
    if (!ON_SERVERS.test(name)) continue
    const hasUid = String(primaryKey) === 'uid'
    await run(
      typo3Table(dialect, name, [
        ...columns.map(columnSql),
        ...(hasUid ? [] : [`primary key (${primaryKey})`]),
      ]),
    )
    const rows = await source.kysely.selectFrom(name).selectAll().execute()
    if (rows.length === 0) continue
    for (const { name: field, type } of columns) {
      if (type === 'BLOB')
        for (const row of rows) row[field] = row[field] === null ? null : Buffer.from(row[field])
    }
    await kysely.insertInto(name).values(rows).execute()
    if (hasUid && dialect === 'postgres') await run(`select setval('${name}_uid_seq', max(uid)) from ${name}`)
  }
  await source.close()
}

function columnSql({ name, type, default: value, nullable }) {
  if (name === 'uid') return name
  return `"${name}" ${type}${nullable ? '' : ' not null'}${value === null ? '' : ` default '${value}'`}`
}
