import type { AnyRow, BoundSql, Link } from '../dialects/dialect.ts'
import { quoteIdentifier as quote } from '../query/identifiers.ts'

/** Gives the columns of a table in which nothing but their types can refuse a row, and else no rows. */
const DESCRIBE = `
  select attname as name, format_type(atttypid, null) as type, atttypmod - 4 as length, attnotnull as required,
    exists (select from pg_index where indrelid = attrelid and attnum = any (indkey)) as indexed
  from pg_attribute where attnum > 0 and not attisdropped and attrelid = (
    select own.oid from pg_class own, pg_sequence counter
    where own.oid = $1::text::regclass and seqrelid = pg_get_serial_sequence($1, 'uid')::regclass
      and relkind = 'r' and relchecks = 0 and not (relhastriggers or relhasrules or relrowsecurity)
      and seqincrement = 1 and seqcache = 1 and current_setting('server_encoding') = 'UTF8'
      and has_sequence_privilege(seqrelid, 'UPDATE') and has_sequence_privilege(seqrelid, 'USAGE')
      and has_table_privilege(own.oid, 'INSERT') and has_table_privilege(own.oid, 'UPDATE')
      and not exists (select from pg_attribute where attrelid = own.oid and (attidentity = 'a' or attgenerated <> ''))
      and not exists (
        select from pg_index where indrelid = own.oid and (
          indisexclusion or indexprs is not null or indpred is not null or indisunique and
          indkey[0] <> (select attnum from pg_attribute where attrelid = own.oid and attname = 'uid'))))`

/** The types whose values are judged here, with the size that a number must stay below. */
const NUMBER_LIMITS: Readonly<Record<string, number>> = {
  smallint: 2 ** 15,
  integer: 2 ** 31,
  bigint: 2 ** 53,
  'double precision': Number.POSITIVE_INFINITY,
}
const TEXT_TYPES = ['text', 'character varying']
/** An index entry has room for about 2,700 bytes, and a unit of a string takes up to three. */
const MOST_INDEXED_UNITS = 800
const NOT_IN_JSON = /[\0\p{Surrogate}]/u

interface Column {
  readonly type: string
  readonly isIndexed: boolean
  /** Absent for a type that is not judged here. */
  readonly takes: ((value: unknown) => boolean) | undefined
}

/**
 * A PostgreSQL table without triggers, checks or further unique indexes. Whether it takes a write can be told from the
 * values, so the write can be put off without its failure reaching another caller.
 */
export class PlainTable {
  readonly #name: string
  readonly #columns: ReadonlyMap<string, Column>

  static async describe(link: Link, name: string): Promise<PlainTable | undefined> {
    const { rows } = await link.run(DESCRIBE, [quote(name)])
    return rows.length === 0 ? undefined : new PlainTable(name, rows)
  }

  private constructor(name: string, columns: readonly AnyRow[]) {
    this.#name = quote(name)
    this.#columns = new Map(
      columns.map((row) => [
        String(row.name),
        { type: String(row.type), isIndexed: Boolean(row.indexed), takes: valueTest(row) },
      ]),
    )
  }

  /** `sample` is a row that the table has taken. It vouches for the choice of fields, and for values of other types. */
  takesRow(row: AnyRow, sample: AnyRow): boolean {
    const fields = Object.keys(row)
    let indexedUnits = 0
    for (const field of fields) {
      const [column, value, known] = [this.#columns.get(field), row[field], sample[field]]
      if (known === undefined || !(column?.takes?.(value) ?? value === known)) return false
      if (column?.isIndexed && typeof value === 'string') indexedUnits += value.length
    }
    return indexedUnits <= MOST_INDEXED_UNITS && fields.length === Object.keys(sample).length
  }

  takesUpdate(values: AnyRow): boolean {
    return Object.entries(values).every(([field, value]) => {
      const column = this.#columns.get(field)
      // The other columns of its index are not at hand, so the size of the entry is not known.
      return field !== 'uid' && column?.takes?.(value) && !(column.isIndexed && typeof value === 'string')
    })
  }

  /** For rows with the same fields. What is equal in all, as most columns of a wide table are, is sent once. */
  insert(rows: readonly AnyRow[]): BoundSql {
    const [first = {}] = rows
    const isEqual = (field: string): boolean =>
      field !== 'uid' && rows.every((row) => row[field] === first[field])
    const equal = Object.keys(first).filter(isEqual)
    const others = Object.keys(first).filter((field) => !equal.includes(field))
    const list = ['sent.*', ...equal.map((_, at) => `$${at + 2}`)].join(', ')
    return [
      `insert into ${this.#name} (${[...others, ...equal].map(quote).join(', ')}) select ${list} from ${this.#sent(others)}`,
      [JSON.stringify(rows, others), ...equal.map((field) => first[field])],
    ]
  }

  /** For rows with the same fields, among them the uid. */
  update(rows: readonly AnyRow[]): BoundSql {
    const fields = Object.keys(rows[0] ?? {})
    const changes = fields
      .filter((field) => field !== 'uid')
      .map((field) => `${quote(field)} = sent.${quote(field)}`)
    // Without the list of uids, PostgreSQL may read the whole table.
    return [
      `update ${this.#name} own set ${changes.join(', ')} from ${this.#sent(fields)} where own.uid = sent.uid and own.uid = any ($2)`,
      [JSON.stringify(rows), rows.map(({ uid }) => uid)],
    ]
  }

  #sent(fields: readonly string[]): string {
    const columns = fields.map((field) => `${quote(field)} ${this.#columns.get(field)?.type}`)
    return `json_to_recordset($1) as sent (${columns.join(', ')})`
  }
}

function valueTest({ type, length, required }: AnyRow): Column['takes'] {
  const limit = NUMBER_LIMITS[String(type)]
  if (limit !== undefined) {
    const isNumber = Number.isFinite(limit) ? Number.isInteger : Number.isFinite
    return (value) => (value === null ? !required : isNumber(value) && Math.abs(Number(value)) < limit)
  }
  if (!TEXT_TYPES.includes(String(type))) return undefined
  const most = Number(length) < 0 ? Number.POSITIVE_INFINITY : Number(length)
  return (value) =>
    typeof value === 'string'
      ? value === '' || (value.length <= most && !NOT_IN_JSON.test(value))
      : value === null && !required
}
