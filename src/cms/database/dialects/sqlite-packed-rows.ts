// The drivers make a call from native code for each value of a row, and build slow objects. So SQLite packs a wide row
// into JSON, and a function for its columns unpacks it, which takes a third of the time.
import type { AnyRow } from './dialect.ts'

export interface Column {
  readonly name: string
  readonly type: string | null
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

/** What gives the same rows as `plain.all`, and packs them where that pays. */
export function packedRows(sql: string, plain: Reading, prepare: (sql: string) => Reading): Reading['all'] {
  let packed = SELECT.test(sql) ? pack(sql, plain.columns(), prepare) : undefined
  return (values) => {
    if (packed === undefined) return plain.all(values)
    try {
      return packed(values)
    } catch {
      // A migration has changed the columns, or a text column holds a blob. The statement's own error comes again here.
      const rows = plain.all(values)
      packed = pack(sql, plain.columns(), prepare)
      return rows
    }
  }
}

function isPackable(columns: readonly Column[]): boolean {
  const names = new Set(columns.map(({ name }) => name.toLowerCase()))
  return (
    columns.filter(({ type }) => INTEGER_OR_TEXT.test(type ?? '')).length >= FEWEST_COLUMNS &&
    names.size === columns.length &&
    columns.every(({ name }) => PLAIN_NAME.test(name))
  )
}

function pack(
  sql: string,
  columns: readonly Column[],
  prepare: (sql: string) => Reading,
): Reading['all'] | undefined {
  if (!isPackable(columns)) return undefined
  const packs: string[][] = []
  const fields: string[] = []
  const assignments = columns.map(({ name, type }, index) => {
    if (!INTEGER_OR_TEXT.test(type ?? '')) {
      fields.push(`q."${name}" AS c${index}`)
      return `this.${name} = row.c${index}`
    }
    if ((packs.at(-1)?.length ?? COLUMNS_PER_PACK) === COLUMNS_PER_PACK) packs.push([])
    const place = (packs.at(-1) as string[]).push(`q."${name}"`) - 1
    return `this.${name} = p${packs.length - 1}[${place}]`
  })
  // This never runs, but makes the statement fail once `*` means more columns, also after another process's migration.
  packs.at(-1)?.push('CASE WHEN 0 THEN (SELECT 1 FROM _width) END')
  fields.push(...packs.map((names, index) => `json_array(${names}) AS p${index}`))
  const parsing = packs.map((_, index) => `const p${index} = JSON.parse(row.p${index});`).join('')
  // Not an object literal: once V8 has seen a literal's objects outlive a collection, it puts all later ones in the old heap.
  const Row = new Function('row', parsing + assignments.join(';')) as new (row: AnyRow) => AnyRow
  Row.prototype = Object.prototype
  const names = columns.map((_, index) => `c${index}`)
  const tables = `_rows AS NOT MATERIALIZED (${sql}\n), _width(${names}) AS (SELECT * FROM _rows)`
  let statement: Reading | undefined
  return (values) => {
    statement ??= prepare(`WITH ${tables} SELECT ${fields} FROM _rows AS q`)
    return statement.all(values).map((row) => new Row(row))
  }
}
