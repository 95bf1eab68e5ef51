// The drivers make a call from native code for each value of a row, and build slow objects. So SQLite packs a wide row
// into JSON, and an object literal unpacks it, which takes a third of the time.
import type { AnyRow } from './dialect.ts'

export interface Column {
  readonly name: string
  readonly type: string | null
  readonly database: string | null
}

/** What packing needs of a driver's statement. */
export interface Reading {
  columns(): readonly Column[]
  all(values: unknown[]): AnyRow[]
}

/** With fewer columns, packing costs more than it saves. */
const FEWEST_COLUMNS = 12
/** A function of SQLite takes 127 arguments. */
const COLUMNS_PER_PACK = 120
/** JSON would round a float, and cannot hold a blob. Such columns, and computed ones, stay as they are. */
const INTEGER_OR_TEXT = /INT|CHAR|CLOB|TEXT/i
const PLAIN_NAME = /^[a-z]\w*$/i
const SELECT = /^\s*select\b/i
const VERSION = '(SELECT schema_version FROM pragma_schema_version) AS version'

interface Packing {
  readonly statement: Reading
  /** The version of the schema whose columns it has. After a migration, in any process, `*` may mean others. */
  readonly version: unknown
  unpack(packed: AnyRow): AnyRow
}

/** What gives the same rows as `plain.all`, and packs them where that pays. */
export function packedRows(sql: string, plain: Reading, prepare: (sql: string) => Reading): Reading['all'] {
  let canPack = SELECT.test(sql) && isPackable(plain.columns())
  let packing: Packing | undefined
  return (values) => {
    if (!canPack) return plain.all(values)
    try {
      packing ??= pack(sql, prepare)
      if (packing === undefined) canPack = false
      else {
        const rows = packing.statement.all(values)
        if (rows.length === 0 || rows[0]?.version === packing.version) return rows.map(packing.unpack)
      }
    } catch {
      // Such as for a blob in a text column. An error that is the statement's own comes again here.
      const rows = plain.all(values)
      canPack = false
      return rows
    }
    packing = undefined
    return plain.all(values)
  }
}

function isPackable(columns: readonly Column[]): boolean {
  const names = new Set(columns.map(({ name }) => name.toLowerCase()))
  return (
    columns.length >= FEWEST_COLUMNS &&
    names.size === columns.length &&
    columns.every(({ name, database }) => PLAIN_NAME.test(name) && (database ?? 'main') === 'main')
  )
}

function pack(sql: string, prepare: (sql: string) => Reading): Packing | undefined {
  // Reading a table makes SQLite notice a new schema.
  const version = prepare(`SELECT ${VERSION} FROM sqlite_master LIMIT 1`).all([])[0]?.version
  const columns = prepare(sql).columns()
  if (!isPackable(columns)) return undefined

  const packs: string[][] = []
  const fields = [VERSION]
  const properties = columns.map(({ name, type }, index) => {
    if (!INTEGER_OR_TEXT.test(type ?? '')) {
      fields.push(`q."${name}" AS c${index}`)
      return `${name}: row.c${index}`
    }
    if ((packs.at(-1)?.length ?? COLUMNS_PER_PACK) === COLUMNS_PER_PACK) packs.push([])
    const place = (packs.at(-1) as string[]).push(`q."${name}"`) - 1
    return `${name}: p${packs.length - 1}[${place}]`
  })
  fields.push(...packs.map((names, index) => `json_array(${names}) AS p${index}`))
  const parsing = packs.map((_, index) => `const p${index} = JSON.parse(row.p${index});`).join('')
  return {
    statement: prepare(`SELECT ${fields} FROM (${sql}\n) AS q`),
    version,
    unpack: new Function('row', `${parsing} return { ${properties} }`) as Packing['unpack'],
  }
}
