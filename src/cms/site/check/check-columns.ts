import { didYouMean } from '../../../base/errors/index.ts'
import { childrenOf, positionOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Schema, Table } from '../../database/index.ts'
import type { Config } from '../contract/index.ts'
import { listItems, splitJoins } from '../query/index.ts'
import type { Fault, Findings, Place } from './findings.ts'
import { plainValue } from './written-values.ts'

const JOINS = ['join', 'leftjoin', 'rightjoin']
const LISTS = ['selectFields', 'groupBy', 'orderBy']
const JOINED = /^(?:\{#)?(\w+)\}?(?:\s+(?:AS\s+)?(\w+))?\s+ON\b/i
const LIST_ITEM = /^(?:\{#)?((?:\w+\.)?[a-z_]\w*)\}?(?:\s+(?:ASC|DESC|AS\s+\w+))?$/i
const NOT_SQL = /'[^']*'|"[^"]*"|###.+?###|\{(?!#)[^{}]*\}/g
const QUOTED_NAME = /\{#([\w.]+)\}/g
const COMPARED_NAME =
  /(?<![\w.#:@])((?:\w+\.)?[a-z_]\w*)(?=\s*[<>!=]|\s+(?:NOT\s+)?(?:IN|LIKE|IS|BETWEEN)\b)/gi
const KEYWORD = /^(?:not|and|or|end|null|true|false|current_\w+)$/i
/** Overlays and menus add these to a row. */
const COMPUTED_FIELD = /^(?:_|ITEM_STATE$)/

/** Finds the tables and columns that TypoScript names and the schema lacks. */
export class ColumnCheck {
  readonly #schema: Schema
  readonly #findings: Findings

  constructor(schema: Schema, findings: Findings) {
    this.#schema = schema
    this.#findings = findings
  }

  table(name: string, place: Place | undefined): Table | undefined {
    const { tables } = this.#schema
    const advice = (): string =>
      this.#schema.adviceIfMissing(name) ||
      didYouMean(name, tables.keys()) ||
      ' Describe it with defineTable().'
    const fault: Fault | undefined = tables.has(name)
      ? undefined
      : { message: `There is no table "${name}".${advice()}`, unknown: { kind: 'schema', name } }
    this.#findings.judge(place, `table ${name}`, fault)
    return tables.get(name)
  }

  /** A property that names a field of the current record, or several with `//` between them. */
  field(conf: Config, key: string, tableName: string | undefined): void {
    const names = plainValue(conf, key)
      ?.split('//')
      .map((name) => name.trim())
    if (names?.[0]) this.#judgeFields(names, positionOf(conf, key), tableName)
  }

  /** `data = field:title`. */
  data(conf: Config, tableName: string | undefined): void {
    const [, name] = /^field:\s*(\w+)$/.exec(plainValue(conf, 'data') ?? '') ?? []
    if (name !== undefined) this.#judgeFields([name], positionOf(conf, 'data'), tableName)
  }

  /** Checks `conf.table` and its `select`. Gives the table if the rows are plain rows of it. */
  select(conf: Config, select: Config): string | undefined {
    const name = plainValue(conf, 'table')
    const table = name ? this.table(name, positionOf(conf, 'table')) : undefined
    const tables = table && this.#withJoined(table, select)
    if (tables === undefined) return undefined
    const aliases = [...(valueOf(select, 'selectFields') ?? '').matchAll(/\bAS\s+(\w+)/gi)].map(
      ([, alias]) => alias,
    )
    for (const key of [...LISTS, ...JOINS, 'where', 'andWhere']) {
      for (const written of columnsIn(select, key)) {
        const [column = '', qualifier] = written.split('.').reverse()
        const candidates =
          qualifier === undefined ? [...tables.values()] : [tables.get(qualifier) ?? []].flat()
        const [first] = candidates
        if (first === undefined || aliases.includes(column)) continue
        const fault = candidates.some((one) => hasColumn(one, column))
          ? undefined
          : this.#missing(first, column)
        this.#findings.judge(positionOf(select, key), `column ${written}`, fault)
      }
    }
    return tables.size === 1 && plainValue(select, 'selectFields') === '' ? name : undefined
  }

  /** The query's tables by alias, if all are known. */
  #withJoined(table: Table, select: Config): Map<string, Table> | undefined {
    const tables = new Map([[table.name, table]])
    for (const key of JOINS) {
      const written = plainValue(select, key)
      if (written === '') continue
      for (const { sql } of splitJoins('', written ?? '')) {
        const [, name, alias] = JOINED.exec(sql) ?? []
        const joined = name === undefined ? undefined : this.table(name, positionOf(select, key))
        if (joined === undefined) return undefined
        tables.set(alias ?? joined.name, joined)
      }
    }
    return tables
  }

  /** The page renders all the same, with an empty text. */
  #judgeFields(names: readonly string[], place: Place | undefined, tableName: string | undefined): void {
    const table = this.#schema.tables.get(tableName ?? '')
    if (table === undefined) return
    const isKnown = names.some((name) => table.columns.has(name) || COMPUTED_FIELD.test(name))
    const fault = isKnown ? undefined : { ...this.#missing(table, names[0] ?? ''), isWarning: true }
    this.#findings.judge(place, `field ${names}`, fault)
  }

  #missing({ name: table, columns }: Table, name: string): Fault {
    const advice =
      this.#schema.adviceIfMissing(table, name) ||
      didYouMean(name, columns.keys()) ||
      ' Add it to the option "tables" of createDatabase().'
    return {
      message: `The table "${table}" has no column "${name}".${advice}`,
      unknown: { kind: 'schema', name },
    }
  }
}

/** The names in a property of `select` that can only be columns. */
function columnsIn(select: Config, key: string): string[] {
  if (LISTS.includes(key)) {
    return listItems(plainValue(select, key) ?? '').flatMap((item) => LIST_ITEM.exec(item)?.[1] ?? [])
  }
  const stdWrap = childrenOf(select, key)
  const parts = [valueOf(select, key), valueOf(stdWrap, 'wrap'), valueOf(stdWrap, 'dataWrap')]
  const sql = parts.join(' ; ').replace(NOT_SQL, '0')
  // A subquery has tables of its own.
  if (/\bselect\b/i.test(sql)) return []
  const names = [...sql.matchAll(QUOTED_NAME), ...sql.matchAll(COMPARED_NAME)].map(([, name = '']) => name)
  return names.filter((name) => !KEYWORD.test(name))
}

/** SQL does not mind the case of a name. */
function hasColumn({ columns }: Table, name: string): boolean {
  return [...columns.keys()].some((column) => column.toLowerCase() === name.toLowerCase())
}
