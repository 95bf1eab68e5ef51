import { UsageError } from '../../../base/errors/index.ts'
import type { AnyRow } from '../dialects/dialect.ts'
import { withBinaryValues } from '../schema/index.ts'
import { storableValue } from '../session/storable-value.ts'
import { type Change, changeSql } from './change-sql.ts'
import { checkPlainStrings } from './check-plain-strings.ts'
import type { Field, Operand } from './expression-builder.ts'
import { quoteIdentifier, quoteSelected } from './identifiers.ts'
import { type Condition, joinConditions, Sql } from './parameters.ts'
import { QueryBase, type QueryContext } from './query-base.ts'
import { DefaultRestrictionContainer, RestrictionContainer } from './restrictions.ts'
import { type SelectParts, type Source, selectSql } from './select-sql.ts'
import { Statement } from './statement.ts'

/** The direction of an ordering. */
export type Direction = 'ASC' | 'DESC' | 'asc' | 'desc'

/** The row that selecting `Fields` from a table gives. */
export type Selected<Row, Fields> = [Fields] extends ['*']
  ? Row
  : [Fields] extends [keyof Row]
    ? Pick<Row, Fields>
    : AnyRow

/**
 * Builds one query. Its methods change it and return it. Selects carry the default restrictions; changes carry none.
 *
 * @example
 * const query = database.getQueryBuilderForTable('pages')
 * const pages = await query.select('uid', 'title').from('pages').where(query.expr().eq('pid', 1)).executeQuery()
 */
export class QueryBuilder<TableRow = AnyRow, Row = TableRow> extends QueryBase {
  readonly #context: QueryContext
  readonly #values = new Map<string, string>()
  readonly #parts: SelectParts = {
    isDistinct: false,
    fields: [],
    sources: [],
    where: '',
    groups: [],
    having: '',
    order: [],
    limit: null,
    offset: 0,
  }
  #restrictions: RestrictionContainer = new DefaultRestrictionContainer()
  #change: Change | undefined

  /** @internal */
  constructor(context: QueryContext) {
    super(context)
    this.#context = context
  }

  /** Fields as `field`, `table.field`, `table.*` or `field AS alias`. */
  select<Fields extends Field>(...fields: Fields[]): QueryBuilder<TableRow, Selected<TableRow, Fields>> {
    this.#parts.fields = []
    return this.addSelect(...fields).#giving()
  }

  addSelect(...fields: Field[]): QueryBuilder<TableRow, Row & AnyRow> {
    return this.addSelectLiteral(
      ...fields.map((field) => (field instanceof Sql ? field : new Sql(quoteSelected(field)))),
    )
  }

  /** Expressions or SQL text. */
  selectLiteral(...literals: (Sql | string)[]): QueryBuilder<TableRow, AnyRow> {
    this.#parts.fields = []
    return this.addSelectLiteral(...literals).#giving()
  }

  addSelectLiteral(...literals: (Sql | string)[]): QueryBuilder<TableRow, Row & AnyRow> {
    for (const literal of literals) this.#parts.fields.push(this.parameters.textOf(literal))
    return this.#giving()
  }

  count(field: Field = '*'): QueryBuilder<TableRow, { count: number }> {
    return this.selectLiteral(this.expr().count(field, 'count')).#giving()
  }

  distinct(isDistinct = true): this {
    this.#parts.isDistinct = isDistinct
    return this
  }

  from(table: string, alias?: string | null): this {
    const { sources } = this.#parts
    const firstJoin = sources.findIndex(({ join }) => join)
    sources.splice(firstJoin < 0 ? sources.length : firstJoin, 0, { table, alias: alias || table })
    return this
  }

  join(fromAlias: string, table: string, alias: string, on?: Condition): this {
    return this.innerJoin(fromAlias, table, alias, on)
  }

  innerJoin(_fromAlias: string, table: string, alias: string, on?: Condition): this {
    return this.#join('INNER', table, alias, on)
  }

  leftJoin(_fromAlias: string, table: string, alias: string, on?: Condition): this {
    return this.#join('LEFT', table, alias, on)
  }

  rightJoin(_fromAlias: string, table: string, alias: string, on?: Condition): this {
    return this.#join('RIGHT', table, alias, on)
  }

  /** Replaces the conditions. All of them must hold. */
  where(...conditions: Condition[]): this {
    this.#parts.where = ''
    return this.andWhere(...conditions)
  }

  andWhere(...conditions: Condition[]): this {
    return this.#extend('where', 'AND', conditions)
  }

  orWhere(...conditions: Condition[]): this {
    return this.#extend('where', 'OR', conditions)
  }

  groupBy(...fields: Field[]): this {
    this.#parts.groups = []
    return this.addGroupBy(...fields)
  }

  addGroupBy(...fields: Field[]): this {
    this.#parts.groups.push(...fields.map((field) => this.#field(field)))
    return this
  }

  having(...conditions: Condition[]): this {
    this.#parts.having = ''
    return this.andHaving(...conditions)
  }

  andHaving(...conditions: Condition[]): this {
    return this.#extend('having', 'AND', conditions)
  }

  orHaving(...conditions: Condition[]): this {
    return this.#extend('having', 'OR', conditions)
  }

  orderBy(field: Field, direction?: Direction): this {
    this.#parts.order = []
    return this.addOrderBy(field, direction)
  }

  addOrderBy(field: Field, direction: Direction = 'ASC'): this {
    if (!/^(asc|desc)$/i.test(direction)) {
      throw new UsageError(9090, `"${direction}" is not a direction. Use ASC or DESC.`, { direction })
    }
    const name = typeof field === 'string' ? field : undefined
    this.#parts.order.push({ sql: this.#field(field), field: name, isDescending: /desc/i.test(direction) })
    return this
  }

  setMaxResults(limit: number | null): this {
    this.#parts.limit = limit === null ? null : rowCount(limit, 'setMaxResults')
    return this
  }

  setFirstResult(offset: number): this {
    this.#parts.offset = rowCount(offset, 'setFirstResult')
    return this
  }

  getRestrictions(): RestrictionContainer {
    return this.#restrictions
  }

  /** Takes a copy, so one container can serve many queries. */
  setRestrictions(restrictions: RestrictionContainer): this {
    this.#restrictions = new RestrictionContainer(restrictions)
    return this
  }

  resetRestrictions(): this {
    return this.setRestrictions(new DefaultRestrictionContainer())
  }

  insert(table: string): this {
    return this.#write('insert', table)
  }

  update(table: string): this {
    return this.#write('update', table)
  }

  delete(table: string): this {
    return this.#write('delete', table)
  }

  /** One field of an insert or update. */
  set(field: string, value: Operand): this {
    const { parameters } = this
    const stored = this.#change && withBinaryValues(this.#change.table, { [field]: value })[field]
    this.#values.set(
      field,
      value instanceof Sql
        ? parameters.textOf(value)
        : parameters.addPlain(storableValue(stored ?? value, field)),
    )
    return this
  }

  values(values: Readonly<Record<string, Operand>>): this {
    this.#values.clear()
    for (const [field, value] of Object.entries(values)) this.set(field, value)
    return this
  }

  /** The SQL with its restrictions, and with `:name` and `?` for the values. */
  getSQL(): string {
    const { sources, order, limit, offset, where } = this.#parts
    if (this.#change) {
      if (sources.length + order.length + offset === 0 && limit === null)
        return changeSql(this.#change, this.#values, where)
      const message = `The ${this.#change.kind} cannot have from(), joins, an order or a limit. Select the uids first.`
      throw new UsageError(9091, message, {})
    }
    if (sources[0] === undefined || sources[0].join) {
      throw new UsageError(9092, 'The query has no table. Name one with from().', {})
    }
    const { session, schema } = this.#context
    const now = this.#context.now()
    const restrictionsOn = (source: Source): string => this.#restrictionsOn(source, now)
    return selectSql(this.#parts, { dialect: session.dialect.name, schema, restrictionsOn })
  }

  /** The query with its values, as a part of another. */
  toSql(): Sql {
    return new Sql(this.getSQL(), { parameters: this.parameters })
  }

  /** A statement that has not run yet. Time restrictions keep the time of this call. */
  prepare(): Statement<Row> {
    const sql = this.getSQL()
    checkPlainStrings(sql, this.parameters, this.#parts.sources)
    return new Statement(this.#context.session, sql, this.parameters.values)
  }

  /** @internal A statement with the same tables and conditions, but other fields, groups and restrictions. */
  prepareSummary(fields: string[], groups: string[], restrictions: RestrictionContainer): Statement<AnyRow> {
    const toText = (sql: string): string => this.parameters.textOf(sql)
    const [parts, own] = [{ ...this.#parts }, this.#restrictions]
    Object.assign(this.#parts, {
      isDistinct: false,
      fields: fields.map(toText),
      groups: groups.map(toText),
      having: '',
      order: [],
      limit: null,
      offset: 0,
    })
    try {
      return this.setRestrictions(restrictions).#giving<AnyRow>().prepare()
    } finally {
      Object.assign(this.#parts, parts)
      this.#restrictions = own
    }
  }

  async executeQuery(): Promise<Statement<Row>> {
    const { schema } = this.#context
    let statement = this.prepare()
    if (this.#parts.sources.some(({ table }) => !schema.tables.has(table))) {
      // It may be a table of a TYPO3 extension, whose restrictions follow from its columns.
      await this.#context.inspect()
      if (this.#context.schema.isTypo3 && !schema.isTypo3) statement = this.prepare()
    }
    await statement.execute()
    if (this.#change?.kind === 'insert' && this.#values.has('uid')) {
      await this.#context.syncUids(this.#change.table.name)
    }
    return statement
  }

  /** Runs an insert, update or delete, and gives the number of rows that it matched. */
  async executeStatement(): Promise<number> {
    return (await this.executeQuery()).rowCount()
  }

  /** The older name of `executeQuery`. For a change, ask the result for its `rowCount()`. */
  execute(): Promise<Statement<Row>> {
    return this.executeQuery()
  }

  #giving<NewRow>(): QueryBuilder<TableRow, NewRow> {
    return this as unknown as QueryBuilder<TableRow, NewRow>
  }

  #field(field: Field): string {
    return field instanceof Sql ? this.parameters.textOf(field) : quoteIdentifier(field)
  }

  #join(type: 'INNER' | 'LEFT' | 'RIGHT', table: string, alias: string, on: Condition): this {
    this.#parts.sources.push({
      table,
      alias: alias || table,
      join: { type, on: this.parameters.join('AND', [on]) },
    })
    return this
  }

  #extend(clause: 'where' | 'having', operator: 'AND' | 'OR', conditions: Condition[]): this {
    this.#parts[clause] = joinConditions(operator, [
      this.#parts[clause],
      this.parameters.join(operator, conditions),
    ])
    return this
  }

  #write(kind: Change['kind'], table: string): this {
    this.#change = { kind, table: this.#context.schema.table(table) }
    return this
  }

  #restrictionsOn({ table: name, alias }: Source, now: number): string {
    const { tables } = this.#context.schema
    // SQLite finds "pages" under the name "Pages" too.
    const table =
      tables.get(name) ??
      [...tables.values()].find((known) => known.name.toLowerCase() === name.toLowerCase())
    if (table === undefined) return ''
    const context = { table, alias, now, expr: this.expr() }
    return this.parameters.join(
      'AND',
      [...this.#restrictions].map((restriction) => restriction.conditionFor(context)),
    )
  }
}

function rowCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count
  throw new UsageError(9093, `${method}() takes an integer from 0 up, but got ${JSON.stringify(count)}.`, {
    count,
  })
}
