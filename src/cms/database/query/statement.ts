import { UsageError } from '../../../base/errors/index.ts'
import type { AnyRow } from '../dialects/dialect.ts'
import type { Session } from '../session/session.ts'
import { entriesOf, type GivenParameters, Parameters } from './parameters.ts'
import { bindParameters, type ParameterValue } from './sql-text.ts'

/**
 * A statement with its result. The rows are in memory, so fetching needs no `await`. It can run again with
 * other values.
 *
 * @example
 * const statement = await query.executeQuery()
 * for (const row of statement) console.log(row.uid)
 */
export class Statement<Row = AnyRow> {
  readonly #session: Session
  readonly #sql: string
  readonly #parameters = new Parameters()
  #rows: readonly Row[] = []
  #next = 0
  #rowCount = 0

  /** @internal */
  constructor(session: Session, sql: string, values: Iterable<[string | number, ParameterValue]> = []) {
    this.#session = session
    this.#sql = sql
    for (const [key, value] of values) this.#parameters.set(key, value)
  }

  /** Sets a value for the next run, by name or by position from 1. */
  bindValue(key: string | number, value: ParameterValue): this {
    if (typeof key === 'number' && !(Number.isInteger(key) && key >= 1)) {
      throw new UsageError(9060, `bindValue() counts positions from 1, but got ${key}.`, { key })
    }
    this.#parameters.set(typeof key === 'number' ? key - 1 : key, value)
    return this
  }

  /** Runs it again, and replaces this statement's result. */
  async execute(parameters: GivenParameters = []): Promise<this> {
    for (const [key, value] of entriesOf(parameters)) this.#parameters.set(key, value)
    const [sql, values] = bindParameters(this.#sql, this.#parameters.values, this.#session.dialect)
    const { rows, numAffectedRows } = await this.#session.run(sql, values)
    this.#rows = rows as Row[]
    this.#next = 0
    this.#rowCount = Number(numAffectedRows ?? rows.length)
    return this
  }

  /** Runs it and gives a result of its own, so that several callers can share one prepared statement. */
  executeQuery(parameters?: GivenParameters): Promise<Statement<Row>> {
    return new Statement<Row>(this.#session, this.#sql, this.#parameters.values).execute(parameters)
  }

  /** Runs it and gives the number of rows that it matched. */
  async executeStatement(parameters?: GivenParameters): Promise<number> {
    return (await this.executeQuery(parameters)).rowCount()
  }

  /** The number of rows that were selected, or that a change matched. */
  rowCount(): number {
    return this.#rowCount
  }

  /** The next row, or `undefined` after the last. */
  fetchAssociative(): Row | undefined {
    return this.#rows[this.#next++]
  }

  /** All rows that were not fetched yet. */
  fetchAllAssociative(): Row[] {
    const rows = this.#rows.slice(this.#next)
    this.#next = this.#rows.length
    return rows
  }

  /** The values of the next row. */
  fetchNumeric(): unknown[] | undefined {
    const row = this.fetchAssociative()
    return row === undefined ? undefined : valuesOf(row)
  }

  fetchAllNumeric(): unknown[][] {
    return this.fetchAllAssociative().map(valuesOf)
  }

  /** The first value of the next row. */
  fetchOne(): Row[keyof Row] | undefined {
    return this.fetchColumn(0)
  }

  /** The first value of each remaining row. */
  fetchFirstColumn(): Row[keyof Row][] {
    return this.fetchAllAssociative().map((row) => valuesOf(row)[0] as Row[keyof Row])
  }

  /** The older name of `fetchAssociative`. */
  fetch(): Row | undefined {
    return this.fetchAssociative()
  }

  /** The older name of `fetchAllAssociative`. */
  fetchAll(): Row[] {
    return this.fetchAllAssociative()
  }

  /** One value of the next row, by position from 0. */
  fetchColumn(position = 0): Row[keyof Row] | undefined {
    return this.fetchNumeric()?.[position] as Row[keyof Row] | undefined
  }

  *[Symbol.iterator](): Generator<Row> {
    for (let row = this.fetch(); row !== undefined; row = this.fetch()) yield row
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    yield* this[Symbol.iterator]()
  }
}

function valuesOf(row: unknown): unknown[] {
  return Object.values(row as AnyRow)
}
