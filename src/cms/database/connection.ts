import { rejectUnknownOptions, UsageError } from '../../base/errors/index.ts'
import { RowSql } from './batch/row-sql.ts'
import { requireFields } from './query/known-fields.ts'
import { PARAMETER_TYPES } from './query/parameter-types.ts'
import type { Condition, GivenParameters } from './query/parameters.ts'
import type { QueryContext } from './query/query-base.ts'
import { type Direction, QueryBuilder } from './query/query-builder.ts'
import { closedFragment, type ParameterValue } from './query/sql-text.ts'
import { Statement } from './query/statement.ts'
import { type Table, withBinaryValues } from './schema/index.ts'
import { storableValue, type Value } from './session/storable-value.ts'

/** Values by field. */
export type Values = Readonly<Record<string, Value>>

/** Rows whose fields all have these values. `null` finds NULL, and a list any of its items. */
export type Criteria = Readonly<Record<string, ParameterValue>>

/** How `select` groups, orders and limits. */
export interface SelectOptions {
  readonly groupBy?: readonly string[]
  readonly orderBy?: Readonly<Record<string, Direction>>
  readonly limit?: number
  readonly offset?: number
}

/**
 * Simple queries without a builder. It holds no connection: each query takes one, or joins the current transaction.
 *
 * @example
 * const uid = await database.getConnectionForTable('pages').insert('pages', { pid: 0, title: 'Home' })
 */
export class Connection {
  static readonly PARAM_NULL = PARAMETER_TYPES.null
  static readonly PARAM_INT = PARAMETER_TYPES.integer
  static readonly PARAM_STR = PARAMETER_TYPES.string
  static readonly PARAM_BOOL = PARAMETER_TYPES.boolean
  static readonly PARAM_INT_ARRAY = PARAMETER_TYPES.integers
  static readonly PARAM_STR_ARRAY = PARAMETER_TYPES.strings

  readonly #context: QueryContext
  #lastInsertId = 0

  /** @internal */
  constructor(context: QueryContext) {
    this.#context = context
  }

  createQueryBuilder(): QueryBuilder {
    return new QueryBuilder(this.#context)
  }

  /** Selects under the default restrictions. */
  async select(
    fields: readonly string[],
    table: string,
    criteria: Criteria = {},
    options: SelectOptions = {},
  ): Promise<Statement> {
    rejectUnknownOptions('select()', options, ['groupBy', 'orderBy', 'limit', 'offset'])
    const { groupBy = [], orderBy = {}, limit = null, offset = 0 } = options
    const query = this.#matching(criteria)
      .select(...fields)
      .from(table)
      .groupBy(...groupBy)
    for (const [field, direction] of Object.entries(orderBy)) query.addOrderBy(field, direction)
    return query.setMaxResults(limit).setFirstResult(offset).executeQuery()
  }

  /** Counts under the default restrictions. */
  async count(field: string, table: string, criteria: Criteria = {}): Promise<number> {
    return Number((await this.#matching(criteria).count(field).from(table).executeQuery()).fetchOne())
  }

  /** Inserts a row and gives its uid, or 0 if the table has no uids. */
  async insert(table: string, values: Values): Promise<number> {
    const { schema, kysely, session } = this.#context
    const definition = schema.table(table)
    const hasUid = definition.columns.get('uid')?.type === 'identity'
    const row = storableRow(definition, values)
    const query = kysely.insertInto(table).values(row)
    let uid: unknown
    if (hasUid && session.dialect.name === 'postgres')
      uid = (await query.returning('uid').executeTakeFirstOrThrow()).uid
    else uid = (await query.executeTakeFirstOrThrow()).insertId
    if (hasUid && 'uid' in row) await this.#context.syncUids(table)
    this.#lastInsertId = hasUid ? Number(uid) : 0
    return this.#lastInsertId
  }

  /** The uid from the last `insert` of this object, whatever other connections did since. */
  lastInsertId(_table?: string): number {
    return this.#lastInsertId
  }

  /** Inserts all rows or none, in their order. They are objects, or lists of values for `fields`. */
  async bulkInsert(
    table: string,
    rows: readonly (Values | readonly Value[])[],
    fields?: readonly string[],
  ): Promise<number> {
    const { schema, session } = this.#context
    const definition = schema.table(table)
    const storable = rows.map((row) => storableRow(definition, namedValues(table, row, fields)))
    if (storable.length === 0) return 0
    const sql = new RowSql(session.dialect)
    await session.transaction(async () => {
      for (const part of splitAtUids(storable)) {
        for (const statement of sql.inserts(table, part)) await session.run(...statement)
        if (part.some((row) => 'uid' in row)) await this.#context.syncUids(table)
      }
    })
    return storable.length
  }

  /** Gives the number of rows that matched. Restrictions do not apply. */
  async update(table: string, values: Values, criteria: Criteria): Promise<number> {
    const row = storableRow(this.#context.schema.table(table), values)
    return this.#changing(table, criteria).update(table).values(row).executeStatement()
  }

  /** Removes rows for good, and gives their number. Restrictions do not apply. */
  async delete(table: string, criteria: Criteria): Promise<number> {
    return this.#changing(table, criteria).delete(table).executeStatement()
  }

  /** SQL of your own, which may contain `{#name}`, `:name` and `?`. Restrictions do not apply. */
  prepare(sql: string): Statement {
    return new Statement(this.#context.session, closedFragment(sql.replace(/;\s*$/, '')))
  }

  async executeQuery(sql: string, parameters?: GivenParameters): Promise<Statement> {
    return this.prepare(sql).execute(parameters)
  }

  async executeStatement(sql: string, parameters?: GivenParameters): Promise<number> {
    return (await this.executeQuery(sql, parameters)).rowCount()
  }

  /** The same as the database's `transaction`. */
  transaction<Result>(work: (connection: this) => Result | Promise<Result>): Promise<Result> {
    return this.#context.session.transaction(() => work(this))
  }

  #matching(criteria: Criteria): QueryBuilder {
    const query = this.createQueryBuilder()
    const conditions = Object.entries(criteria).map(([field, value]): Condition => {
      if (value === null) return query.expr().isNull(field)
      if (Array.isArray(value)) return query.expr().in(field, query.createNamedParameter(value))
      return query.expr().eq(field, storableValue(value, field))
    })
    return query.where(...conditions)
  }

  #changing(table: string, criteria: Criteria): QueryBuilder {
    const fields = Object.keys(criteria ?? {})
    if (fields.length === 0) {
      const message = `Without criteria this would change every row of "${table}". If you mean that, use a query builder.`
      throw new UsageError(9100, message, { table })
    }
    requireFields(this.#context.schema.table(table), fields)
    return this.#matching(criteria)
  }
}

function storableRow(table: Table, values: Values): Values {
  const entries = Object.entries(withBinaryValues(table, values))
  if (entries.length === 0) {
    throw new UsageError(9101, `A row for "${table.name}" has no values. Give at least one.`, {
      table: table.name,
    })
  }
  requireFields(table, Object.keys(values))
  return Object.fromEntries(
    entries.map(([field, value]) => [field, storableValue(value, `${table.name}.${field}`)]),
  )
}

function namedValues(
  table: string,
  row: Values | readonly Value[],
  fields: readonly string[] | undefined,
): Values {
  if (!Array.isArray(row)) return row as Values
  if (row.length === fields?.length)
    return Object.fromEntries(fields.map((field, index) => [field, row[index]]))
  const message = `A row for "${table}" has ${row.length} values for ${fields?.length ?? 0} fields. Name each value's field.`
  throw new UsageError(9102, message, { table })
}

/** Rows without a uid must count on from those before them that have one. */
function splitAtUids(rows: readonly Values[]): Values[][] {
  const parts: Values[][] = []
  let hadUid: boolean | undefined
  for (const row of rows) {
    if ('uid' in row !== hadUid) parts.push([])
    hadUid = 'uid' in row
    parts.at(-1)?.push(row)
  }
  return parts
}
