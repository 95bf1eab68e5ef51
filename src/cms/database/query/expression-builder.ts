import { UsageError } from '../../../base/errors/index.ts'
import type { Dialect, TrimMode } from '../dialects/dialect.ts'
import type { Value } from '../session/storable-value.ts'
import { quoteIdentifier, quoteName } from './identifiers.ts'
import { type Condition, type Parameters, Sql } from './parameters.ts'

/** The name of a field, as `field` or `table.field`, or an expression. */
export type Field = string | Sql

/** An expression or a placeholder, or a plain value, which is bound. */
export type Operand = Sql | Value

/** What `in` looks through: values, a bound list, integers such as `'1,2,3'`, or another query. */
export type List = readonly Operand[] | Sql | string | { toSql(): Sql }

const OPERATORS = ['=', '<>', '!=', '<', '<=', '>', '>='] as const
const DECIMAL = /^-?\d{1,15}(\.\d+)?$/
const TRIM_MODES = ['LEADING', 'TRAILING', 'BOTH']

/** An operator for `comparison`. */
export type Operator = (typeof OPERATORS)[number]

/**
 * Builds conditions and computed fields that mean the same on every database.
 *
 * @example
 * query.where(query.expr().eq('header', 'Welcome'), query.expr().in('pid', [1, 2]))
 */
export class ExpressionBuilder {
  static readonly EQ = '='
  static readonly NEQ = '<>'
  static readonly LT = '<'
  static readonly LTE = '<='
  static readonly GT = '>'
  static readonly GTE = '>='

  readonly #dialect: Dialect
  readonly #parameters: Parameters

  /** @internal */
  constructor(dialect: Dialect, parameters: Parameters) {
    this.#dialect = dialect
    this.#parameters = parameters
  }

  and(...conditions: Condition[]): Sql {
    return this.#sql(this.#parameters.join('AND', conditions))
  }

  or(...conditions: Condition[]): Sql {
    return this.#sql(this.#parameters.join('OR', conditions))
  }

  /** SQL text as an expression. It may contain `{#field}` and placeholders, but never put visitors' text in it. */
  raw(sql: string): Sql {
    return this.#sql(this.#parameters.textOf(sql))
  }

  comparison(left: Field, operator: Operator, right: Operand): Sql {
    if (!OPERATORS.includes(operator)) {
      const message = `"${operator}" is not a comparison. Use one of ${OPERATORS.join(' ')}.`
      throw new UsageError(9050, message, { operator })
    }
    // SQLite converts '3' for a numeric field, but not for a computed number.
    const isNumber =
      left instanceof Sql && left.facts.isNumber && typeof right === 'string' && DECIMAL.test(right)
    return this.#sql(`${this.#field(left)} ${operator} ${this.#operand(isNumber ? Number(right) : right)}`)
  }

  eq(field: Field, value: Operand): Sql {
    return this.comparison(field, '=', value)
  }

  neq(field: Field, value: Operand): Sql {
    return this.comparison(field, '<>', value)
  }

  lt(field: Field, value: Operand): Sql {
    return this.comparison(field, '<', value)
  }

  lte(field: Field, value: Operand): Sql {
    return this.comparison(field, '<=', value)
  }

  gt(field: Field, value: Operand): Sql {
    return this.comparison(field, '>', value)
  }

  gte(field: Field, value: Operand): Sql {
    return this.comparison(field, '>=', value)
  }

  isNull(field: Field): Sql {
    return this.#sql(`${this.#field(field)} IS NULL`)
  }

  isNotNull(field: Field): Sql {
    return this.#sql(`${this.#field(field)} IS NOT NULL`)
  }

  /** Ignores the case of ASCII letters. A backslash makes the next character plain. */
  like(field: Field, pattern: Operand): Sql {
    return this.#sql(`${this.#dialect.like(this.#field(field), this.#operand(pattern))} ESCAPE '\\'`)
  }

  notLike(field: Field, pattern: Operand): Sql {
    return this.#sql(`NOT (${this.like(field, pattern)})`)
  }

  /** A search for visitors' text: like `like`, but `%`, `_` and backslashes are all plain characters. */
  contains(field: Field, text: string): Sql {
    return this.like(field, `%${text.replace(/[\\%_]/g, '\\$&')}%`)
  }

  in(field: Field, list: List): Sql {
    return this.#sql(`${this.#field(field)} IN (${this.#list(list)})`)
  }

  notIn(field: Field, list: List): Sql {
    return this.#sql(`${this.#field(field)} NOT IN (${this.#list(list)})`)
  }

  /** Whether the comma list in `field` has `item`. With `isColumn`, a string names the field that holds the item. */
  inSet(field: Field, item: Operand, isColumn = false): Sql {
    return this.#sql(`${this.#positionInSet(field, item, isColumn)} > 0`)
  }

  notInSet(field: Field, item: Operand, isColumn = false): Sql {
    return this.#sql(`${this.#positionInSet(field, item, isColumn)} = 0`)
  }

  /** As a condition: whether any bit of `mask` is set. */
  bitAnd(field: Field, mask: Operand): Sql {
    const text = `(${this.#field(field)} & ${this.#operand(mask)})`
    return new Sql(text, { parameters: this.#parameters, condition: `${text} <> 0`, isNumber: true })
  }

  min(field: Field, alias?: string): Sql {
    return this.#sql(`MIN(${this.#field(field)})`, alias)
  }

  max(field: Field, alias?: string): Sql {
    return this.#sql(`MAX(${this.#field(field)})`, alias)
  }

  avg(field: Field, alias?: string): Sql {
    return this.#number(this.#dialect.average(this.#field(field)), alias)
  }

  sum(field: Field, alias?: string): Sql {
    return this.#number(`SUM(${this.#field(field)})`, alias)
  }

  count(field: Field, alias?: string): Sql {
    return this.#number(`COUNT(${this.#field(field)})`, alias)
  }

  /** The length in bytes of UTF-8. */
  length(field: Field, alias?: string): Sql {
    return this.#number(this.#dialect.byteLength(this.#field(field)), alias)
  }

  /** Removes any of `characters` from one end or both. */
  trim(field: Field, mode: TrimMode = 'BOTH', characters: string | null = ' '): Sql {
    if (!TRIM_MODES.includes(mode)) {
      throw new UsageError(9051, `"${mode}" is not a trim mode. Use ${TRIM_MODES.join(', ')}.`, { mode })
    }
    const bind = (value: unknown): string => this.#parameters.add(String(value))
    return this.#sql(this.#dialect.trim(this.#field(field), mode, characters || ' ', bind))
  }

  /** Names an expression for `selectLiteral`. */
  as(field: Field, alias: string): Sql {
    return this.#sql(this.#field(field), alias)
  }

  #sql(text: string, alias?: string): Sql {
    return new Sql(alias ? `${text} AS ${quoteName(alias)}` : text, { parameters: this.#parameters })
  }

  #number(text: string, alias?: string): Sql {
    return new Sql(String(this.#sql(text, alias)), { parameters: this.#parameters, isNumber: true })
  }

  #field(field: Field): string {
    return field instanceof Sql ? this.#parameters.textOf(field) : quoteIdentifier(field)
  }

  #operand(operand: Operand): string {
    if (operand instanceof Sql) return this.#parameters.textOf(operand)
    if (!Array.isArray(operand)) return this.#parameters.addPlain(operand)
    throw new UsageError(9052, 'A comparison takes one value, but got a list. Use in() for lists.', {})
  }

  #list(list: List): string {
    if (list instanceof Sql) return this.#parameters.textOf(list)
    if (typeof list === 'object' && list !== null && 'toSql' in list)
      return this.#parameters.textOf(list.toSql())
    if (Array.isArray(list) && list.length > 0) {
      const hasSql = list.some((item) => item instanceof Sql)
      return hasSql ? list.map((item) => this.#operand(item)).join(', ') : this.#parameters.add(list)
    }
    if (/^\s*-?\d+\s*(,\s*-?\d+\s*)*$/.test(String(list))) {
      return this.#parameters.add(String(list).split(',').map(Number))
    }
    const message =
      'in() and notIn() take a list with at least one value, integers such as "1,2", or a query builder. ' +
      'Pass a list that may be empty through createNamedParameter().'
    throw new UsageError(9053, message, {})
  }

  #positionInSet(field: Field, item: Operand, isColumn: boolean): string {
    const isName = isColumn && typeof item === 'string'
    const value = item instanceof Sql ? item.facts.value : item
    if (!isName && value !== undefined && (value === null || /^$|,/.test(String(value)))) {
      const message = `inSet() and notInSet() look for one item, not for "${value}". Combine several with or().`
      throw new UsageError(9054, message, { value })
    }
    const delimited = (text: string): string => `',' || ${this.#dialect.asText(text)} || ','`
    const list = delimited(this.#field(field))
    return this.#dialect.position(list, delimited(isName ? this.#field(item) : this.#operand(item)))
  }
}
