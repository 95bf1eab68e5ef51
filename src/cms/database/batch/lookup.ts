import type { AnyRow } from '../dialects/dialect.ts'

/** A uid or a remote ID, with the type that its column has. */
export type Key = string | number

/** A way to find the rows of a table by the value of one column. */
export interface Lookup {
  readonly table: string
  readonly by: string
  /** What other columns must equal. */
  readonly where?: Readonly<AnyRow>
  /** The columns to read beside `by`. Only a lookup by uid may leave them out, and then reads all. */
  readonly fields?: readonly string[]
  /** A column that grows with each insert. */
  readonly orderBy?: string
  /** Finds only the lowest value of this column, for keys that are integers. */
  readonly lowest?: string
}

/** One row, by a unique column. */
export interface RowAddress {
  readonly table: string
  readonly by: string
  readonly key: Key
}

/** Equal for lookups that ask the same. */
export function lookupName({ by, where, fields, lowest }: Lookup): string {
  return `${by} ${where ? JSON.stringify(where) : ''} ${fields ?? '*'} ${lowest ?? ''}`
}

export function meetsWhere({ where }: Lookup, row: AnyRow): boolean {
  return where === undefined || Object.keys(where).every((field) => row[field] === where[field])
}
