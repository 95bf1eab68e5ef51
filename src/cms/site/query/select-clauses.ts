import { commaList } from '../../../languages/php/index.ts'
import type { Column, QueryBuilder, Schema, Sql, Table } from '../../database/index.ts'
import { bindValues } from './bind-values.ts'
import { hasToken, TOKEN } from './held-values.ts'
import { refusal, type SelectProperties } from './select-properties.ts'
import { listItems, splitJoins, topLevelOf } from './sql-syntax.ts'

const JOIN_TYPES = [
  ['join', 'INNER'],
  ['leftjoin', 'LEFT'],
  ['rightjoin', 'RIGHT'],
] as const
const JOIN = /^(?:\{#)?(\w+)\}?(?:\s+(?:AS\s+)?(\w+))?\s+ON\b(.+)$/is
const FIELD = /^(?:\{#)?((?:\w+\.)?(?:[a-z_]\w*|\*))\}?$/i
const ORDERING = /^(.*?)(?:\s+(ASC|DESC))?$/is
const ALIASED = /^(.*?)(?:\s+AS\s+(\w+))?$/is
const SUMMARY = /\b(?:count|max|min|avg|sum|distinct)\b/i

type ListProperty = 'selectFields' | 'groupBy' | 'orderBy'

/** A table that a select joins. */
export interface JoinedTable {
  readonly type: string
  readonly table: Table
  readonly alias: string
  readonly on: string
}

/** Writes the SQL properties of a `select` into a query. */
export class SelectClauses {
  readonly joined: readonly JoinedTable[]
  readonly #table: Table
  readonly #select: SelectProperties
  readonly #columns: ReadonlyMap<string, Column>

  constructor(schema: Schema, table: Table, select: SelectProperties) {
    this.#table = table
    this.#select = select
    this.joined = joinsOf(schema, select)
    const tables = [...this.joined.map((join) => join.table), table]
    this.#columns =
      tables.length === 1 ? table.columns : new Map(tables.flatMap(({ columns }) => [...columns]))
  }

  /** Joins and conditions. */
  filter(query: QueryBuilder): void {
    const from = this.#table.name
    for (const { type, table, alias, on } of this.joined) {
      const method = type === 'LEFT' ? 'leftJoin' : type === 'RIGHT' ? 'rightJoin' : 'innerJoin'
      query[method](from, table.name, alias, this.#bind(query, on))
    }
    for (const key of ['where', 'andWhere'] as const) {
      const sql = this.#select.sql[key].replace(/^AND\s/i, '')
      if (hasToken(sql) && sql.replace(TOKEN, '').trim() === '') {
        const problem =
          'is nothing but data, and data never becomes SQL. Write the SQL in TypoScript, as in "uid = ###marker###".'
        throw refusal(this.#select, key, problem)
      }
      query.andWhere(this.#bind(query, sql))
    }
  }

  /** Fields, groups and order. */
  shape(query: QueryBuilder): void {
    this.#selectFields(query)
    const expression = (sql: string): string | Sql =>
      FIELD.exec(sql)?.[1] ?? query.expr().raw(this.#bind(query, sql))
    query.groupBy(...this.#itemsOf('groupBy').map(expression))
    for (const item of this.#itemsOf('orderBy')) {
      const [, sql = '', direction = 'ASC'] = ORDERING.exec(item) ?? []
      query.addOrderBy(expression(sql), /desc/i.test(direction) ? 'DESC' : 'ASC')
    }
  }

  #selectFields(query: QueryBuilder): void {
    const items = this.#itemsOf('selectFields')
    if (items.length === 0 || items.join() === '*') {
      this.#selectAll(query)
      return
    }
    const names = new Set<string | undefined>()
    query.selectLiteral()
    for (const item of items) {
      const [, sql = '', alias] = ALIASED.exec(item) ?? []
      const field = FIELD.exec(sql)?.[1]
      names.add(alias ?? field?.split('.').at(-1))
      query.addSelectLiteral(
        (field ? `{#${field}}` : this.#bind(query, sql)) + (alias ? ` AS {#${alias}}` : ''),
      )
    }
    if (names.has('*') || this.#select.sql.groupBy !== '' || SUMMARY.test(items.join())) return
    // Overlays and relations need these.
    const { name, columns } = this.#table
    const missing = ['uid', 'pid', 't3ver_oid'].filter((field) => columns.has(field) && !names.has(field))
    query.addSelect(...missing.map((field) => `${name}.${field}`))
  }

  /** Of two columns with one name the later counts. That is the record's own, or its `uid` would be another's. */
  #selectAll(query: QueryBuilder): void {
    // A group has no single row of a joined table, and PostgreSQL refuses to pick one.
    if (this.joined.length === 0 || this.#select.sql.groupBy !== '') return
    query.select(...this.joined.map(({ alias }) => `${alias}.*`), `${this.#table.name}.*`)
    // A joined draft must not make the row look like one.
    if (this.#columns.has('t3ver_oid') && !this.#table.columns.has('t3ver_oid'))
      query.addSelectLiteral('0 AS {#t3ver_oid}')
  }

  /** A name cannot be bound. So data outside brackets must spell a column of the query, and at most a direction. */
  #itemsOf(key: ListProperty): string[] {
    return listItems(this.#select.sql[key]).flatMap((item) => {
      if (!hasToken(topLevelOf(item))) return item
      const names = commaList(this.#select.held.reveal(item))
      const wrong = names.find(
        (name) => !this.#isColumn(key === 'orderBy' ? name.replace(/ +(?:asc|desc)$/i, '') : name),
      )
      if (wrong === undefined) return names
      const problem = `takes only columns of ${this.#table.name} from data, but got ${JSON.stringify(wrong.slice(0, 60))}. Choose among fixed texts with a CASE.`
      throw refusal(this.#select, key, problem)
    })
  }

  #isColumn(text: string): boolean {
    const [, qualifier, name = ''] = /^(?:(\w+)\.)?(\w+)$/.exec(text) ?? []
    return [{ table: this.#table, alias: this.#table.name }, ...this.joined].some(
      ({ table, alias }) => (qualifier ?? alias) === alias && table.columns.has(name),
    )
  }

  #bind(query: QueryBuilder, sql: string): string {
    return bindValues(sql, { query, held: this.#select.held, columns: this.#columns })
  }
}

function joinsOf(schema: Schema, select: SelectProperties): JoinedTable[] {
  return JOIN_TYPES.filter(([key]) => select.sql[key] !== '').flatMap(([key, firstType]) =>
    splitJoins(firstType, select.sql[key]).map(({ type, sql }) => {
      const [, name, alias, on = ''] = JOIN.exec(sql) ?? []
      if (name === undefined)
        throw refusal(select, key, 'must read "table ON condition" or "table AS alias ON condition".')
      return { type, table: schema.table(name), alias: alias ?? name, on }
    }),
  )
}
