import { UsageError } from '../../../base/errors/index.ts'
import { storableValue } from '../session/storable-value.ts'
import { closedFragment, type ParameterValue, replacePlaceholders } from './sql-text.ts'

const LOOKS_LIKE_SQL = /^(?:\?|:\w+|\w+\.\w+)$/

interface Facts {
  /** Where the values of its placeholders are kept. */
  readonly parameters?: Parameters
  /** The value, if the SQL is nothing but one. */
  readonly value?: ParameterValue
  /** How to write it where a truth value is needed, if it is a number. */
  readonly condition?: string
  /** Whether it computes a number. */
  readonly isNumber?: boolean
}

/** A piece of SQL. Its class tells it from a string, which is bound as a value. It fits into template strings. */
export class Sql {
  readonly #text: string
  /** @internal */
  readonly facts: Facts

  /** @internal */
  constructor(text: string, facts: Facts = {}) {
    this.#text = text
    this.facts = facts
  }

  toString(): string {
    return this.#text
  }
}

/** A condition: an expression, or SQL text that may contain `{#field}`. An empty one is left out. */
export type Condition = Sql | string | null | undefined

/** The bound values of one query. */
export class Parameters {
  readonly values = new Map<string | number, ParameterValue>()
  /** Bound strings that look like a placeholder or a field, by their own placeholder. */
  readonly plainStrings = new Map<string, string>()
  #named = 0
  #positional = 0

  set(key: string | number, value: ParameterValue): void {
    const name = typeof key === 'string' ? key.replace(/^:/, '') : key
    const place = `the parameter ${key}`
    const check = (item: unknown): ReturnType<typeof storableValue> => storableValue(item, place)
    this.values.set(name, Array.isArray(value) ? value.map(check) : check(value))
  }

  /** Binds the value and returns its placeholder. */
  add(value: ParameterValue): string {
    let name: string
    do name = `value${++this.#named}`
    while (this.values.has(name))
    this.set(name, value)
    return `:${name}`
  }

  /** Like `add`, for a value that did not come through `createNamedParameter`. */
  addPlain(value: ParameterValue): string {
    const placeholder = this.add(value)
    if (typeof value === 'string' && LOOKS_LIKE_SQL.test(value)) this.plainStrings.set(placeholder, value)
    return placeholder
  }

  addPositional(value: ParameterValue): string {
    this.set(this.#positional++, value)
    return '?'
  }

  /** The text of a piece of SQL. One from another builder brings its values along. */
  textOf(sql: Sql | string, text: string = String(sql)): string {
    if (typeof sql === 'string') return closedFragment(sql)
    if (!(sql instanceof Sql)) {
      throw new UsageError(9043, `Expected an expression from expr() or SQL text, but got ${typeof sql}.`, {})
    }
    const owner = sql.facts.parameters
    if (owner === undefined || owner === this) return text
    return replacePlaceholders(text, owner.values, (value, operator) =>
      operator === undefined ? this.add(value) : `${operator} (${this.add(value)})`,
    )
  }

  /** The conditions that are not empty, joined. */
  join(operator: 'AND' | 'OR', conditions: readonly Condition[]): string {
    const texts: string[] = []
    for (const condition of conditions) {
      if (condition === null || condition === undefined) continue
      texts.push(this.textOf(condition, condition instanceof Sql ? condition.facts.condition : undefined))
    }
    return joinConditions(operator, texts)
  }
}

export function joinConditions(operator: 'AND' | 'OR', conditions: readonly string[]): string {
  const given = conditions.filter((condition) => condition.trim() !== '')
  return given.length > 1 ? `(${given.join(`) ${operator} (`)})` : (given[0] ?? '')
}

/** Values as callers give them: a list for `?`, or an object for `:name`. */
export type GivenParameters = readonly ParameterValue[] | Readonly<Record<string, ParameterValue>>

export function entriesOf(given: GivenParameters): Iterable<[string | number, ParameterValue]> {
  if (Array.isArray(given)) return given.entries()
  return Object.entries(given).map(([key, value]) => [/^\d+$/.test(key) ? Number(key) : key, value])
}
