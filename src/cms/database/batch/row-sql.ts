import type { AnyRow, Bind, BoundSql, Dialect } from '../dialects/dialect.ts'
import { quoteIdentifier as quote } from '../query/identifiers.ts'
import { alwaysFits, mostBytesOf } from '../session/check-size.ts'
import type { Key, Lookup, RowAddress } from './lookup.ts'

const ROWS_PER_INSERT = 500
/** SQLite joins at most 500 selects into one. */
const KEYS_PER_STATEMENT = 500

/** Writes the statements that run for nearly every record. A query builder would take longer than the database. */
export class RowSql {
  readonly #dialect: Dialect
  /** By table and fields. */
  readonly #insertTexts = new Map<string, string>()

  constructor(dialect: Dialect) {
    this.#dialect = dialect
  }

  /** Inserts that keep the rows' order, and stay within the limits on values and on bytes. */
  *inserts(table: string, rows: readonly AnyRow[]): Generator<BoundSql> {
    let group: AnyRow[] = []
    let shape = ''
    let bytes = 0
    for (const row of rows) {
      const fields = Object.keys(row)
      const size = mostBytesOf(Object.values(row))
      const most = Math.min(ROWS_PER_INSERT, Math.floor(this.#dialect.maxParameters / fields.length))
      // Only neighbours with the same fields share a statement: SQLite has no way to ask for one row's default.
      if (fields.join() !== shape || group.length >= most || !alwaysFits(bytes + size)) {
        if (group.length > 0) yield this.#insert(table, group)
        group = []
        shape = fields.join()
        bytes = 0
      }
      group.push(row)
      bytes += size
    }
    if (group.length > 0) yield this.#insert(table, group)
  }

  /** The uid comes as a row on PostgreSQL, and else as `insertId`. */
  insertWithUid(table: string, row: AnyRow): BoundSql {
    const shape = `${table} ${Object.keys(row)}`
    const sql = this.#insertTexts.get(shape) ?? this.#singleInsertText(table, row)
    this.#insertTexts.set(shape, sql)
    return [sql, Object.values(row)]
  }

  update({ table, by, key }: RowAddress, values: AnyRow): BoundSql {
    return this.#bound(
      (bind) =>
        `update ${quote(table)} set ${equalities(values, bind).join(', ')} where ${quote(by)} = ${bind(key)}`,
    )
  }

  *deletes(lookup: Lookup, keys: readonly Key[]): Generator<BoundSql> {
    for (const some of inGroups(keys)) {
      yield this.#bound(
        (bind) => `delete from ${quote(lookup.table)} where ${this.#where(lookup, some, bind)}`,
      )
    }
  }

  *selects(lookup: Lookup, keys: readonly Key[]): Generator<BoundSql> {
    const { table, by, fields, orderBy, lowest } = lookup
    const columns = fields ? [...new Set([by, ...fields])].map(quote).join(', ') : '*'
    const order = orderBy ? ` order by ${quote(orderBy)}` : ''
    for (const some of inGroups(keys)) {
      yield this.#bound((bind) =>
        lowest
          ? selectLowest(this.#dialect, lookup, lowest, some, bind)
          : `select ${columns} from ${quote(table)} where ${this.#where(lookup, some, bind)}${order}`,
      )
    }
  }

  #singleInsertText(table: string, row: AnyRow): string {
    if (this.#dialect.name !== 'postgres') return this.#insert(table, [row])[0]
    // The redo log writes a row again with the uid that it had, which a column GENERATED ALWAYS would refuse.
    const keywords = 'uid' in row ? 'overriding system value values' : 'values'
    return `${this.#insert(table, [row], keywords)[0]} returning "uid"`
  }

  #insert(table: string, rows: readonly AnyRow[], keywords = 'values'): BoundSql {
    return this.#bound((bind) => {
      const fields = Object.keys(rows[0] ?? {}).map(quote)
      const tuples = rows.map((row) => Object.values(row).map(bind).join(', '))
      return `insert into ${quote(table)} (${fields.join(', ')}) ${keywords} (${tuples.join('), (')})`
    })
  }

  #where({ by, where = {} }: Lookup, keys: readonly Key[], bind: Bind): string {
    const test = keys.length === 1 ? `= ${bind(keys[0])}` : this.#dialect.inList(keys, false, bind)
    return [`${quote(by)} ${test}`, ...equalities(where, bind)].join(' and ')
  }

  #bound(write: (bind: Bind) => string): BoundSql {
    const values: unknown[] = []
    return [write((value) => this.#dialect.placeholder(values.push(value))), values]
  }
}

/**
 * One step into the index for each key, where GROUP BY would read all of its rows. There is no second sort key: with
 * one, PostgreSQL reads them all for as long as its statistics call the table small, which is all through a first import.
 */
function selectLowest(
  dialect: Dialect,
  { table, by, where = {} }: Lookup,
  field: string,
  keys: readonly Key[],
  bind: Bind,
): string {
  const first = (key: string): string => {
    const conditions = [`${quote(by)} = ${key}`, ...equalities(where, bind)].join(' and ')
    return `from ${quote(table)} where ${conditions} order by ${quote(field)} limit 1`
  }
  if (keys.length === 1) return `select ${quote(by)}, ${quote(field)} ${first(bind(keys[0]))}`
  // PostgreSQL takes long to plan a union of hundreds.
  const wanted =
    dialect.name === 'postgres'
      ? `select unnest(array[${keys.map(Number)}]) as wanted_key`
      : keys.map((key) => `select ${Number(key)} as wanted_key`).join(' union all ')
  const lowest = `(select ${quote(field)} ${first('wanted.wanted_key')})`
  return `select wanted_key as ${quote(by)}, ${lowest} as ${quote(field)} from (${wanted}) wanted`
}

function equalities(values: AnyRow, bind: Bind): string[] {
  return Object.entries(values).map(([field, value]) => `${quote(field)} = ${bind(value)}`)
}

function* inGroups(keys: readonly Key[]): Generator<Key[]> {
  for (let start = 0; start < keys.length; start += KEYS_PER_STATEMENT) {
    yield keys.slice(start, start + KEYS_PER_STATEMENT)
  }
}
