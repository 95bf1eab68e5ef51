import type { Schema } from '../schema/index.ts'
import type { AnyKysely } from '../session/create-kysely.ts'
import type { Session } from '../session/session.ts'
import { storableValue } from '../session/storable-value.ts'
import { ExpressionBuilder } from './expression-builder.ts'
import { quoteIdentifier } from './identifiers.ts'
import { asType, type ParameterType } from './parameter-types.ts'
import { entriesOf, type GivenParameters, Parameters, Sql } from './parameters.ts'
import type { ParameterValue } from './sql-text.ts'

/** What builders and connections need of their database. */
export interface QueryContext {
  readonly session: Session
  readonly schema: Schema
  readonly kysely: AnyKysely
  /** Fits `schema` to the database, unless that has been done. */
  inspect(): Promise<void> | undefined
  /** Makes new uids count on from those that were inserted. */
  syncUids(table: string): Promise<void>
  /** Unix time in seconds. */
  now(): number
}

/** The side of a query builder that turns values and names into SQL. */
export class QueryBase {
  /** @internal */
  protected readonly parameters = new Parameters()
  readonly #expressions: ExpressionBuilder

  /** @internal */
  constructor(context: QueryContext) {
    this.#expressions = new ExpressionBuilder(context.session.dialect, this.parameters)
  }

  expr(): ExpressionBuilder {
    return this.#expressions
  }

  /** Binds a value, or a list for `in`, and gives its placeholder. A name or a type may follow, or a type and a name. */
  createNamedParameter(given: ParameterValue, typeOrName?: ParameterType | string, ownName?: string): Sql {
    const name = typeof typeOrName === 'string' ? typeOrName : ownName
    const value = typeof typeOrName === 'string' ? given : asType(given, typeOrName)
    if (typeof name !== 'string')
      return new Sql(this.parameters.add(value), { parameters: this.parameters, value })
    this.parameters.set(name, value)
    return new Sql(this.parameters.textOf(name.replace(/^:?/, ':')), { parameters: this.parameters })
  }

  /** Binds a value to the next `?`. Create them in the order in which they stand in the SQL. */
  createPositionalParameter(given: ParameterValue, type?: ParameterType): Sql {
    const value = asType(given, type)
    return new Sql(this.parameters.addPositional(value), { parameters: this.parameters, value })
  }

  /** Gives a value to `:name`, or to the `?` at a position from 0. */
  setParameter(key: string | number, value: ParameterValue, type?: ParameterType): this {
    this.parameters.set(key, asType(value, type))
    return this
  }

  setParameters(values: GivenParameters): this {
    for (const [key, value] of entriesOf(values)) this.parameters.set(key, value)
    return this
  }

  /** The values for the placeholders in `getSQL()`, by name or position. */
  getParameters(): Record<string, ParameterValue> {
    return Object.fromEntries(this.parameters.values)
  }

  /** A field, for comparing it with another. */
  quoteIdentifier(identifier: string): Sql {
    return new Sql(quoteIdentifier(identifier))
  }

  /** A string literal, for SQL that must stand without parameters. Prefer `createNamedParameter`. */
  quote(value: string | number): Sql {
    const text = String(storableValue(value, 'quote()'))
    return new Sql(`'${text.replaceAll("'", "''")}'`, { value: text })
  }

  /** Makes `%` and `_` plain. As in TYPO3 a backslash stays an escape; `expr().contains()` covers that too. */
  escapeLikeWildcards(text: string): string {
    return text.replace(/[%_]/g, '\\$&')
  }
}
