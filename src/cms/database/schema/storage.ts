import { type Column, holdsUids, isLinked, type RelationColumn } from './columns.ts'
import type { Typo3Table } from './table.ts'

/** How a column is kept, whatever the database. Text without `length` is unbounded. */
export interface Storage {
  readonly kind: 'identity' | 'integer' | 'bigint' | 'double' | 'text'
  readonly length?: number | undefined
}

const LINE = 255
const URL = 2048

/** How the values of `column` are kept. */
export function storageOf(column: Column): Storage {
  if (isLinked(column)) return { kind: 'integer' }
  switch (column.type) {
    case 'identity':
      return { kind: 'identity' }
    case 'input':
    case 'email':
      return { kind: 'text', length: column.max ?? LINE }
    case 'link':
    case 'slug':
      return { kind: 'text', length: column.max ?? URL }
    case 'text':
    case 'json':
    case 'flex':
      return { kind: 'text' }
    case 'number':
      return { kind: column.format === 'decimal' ? 'double' : 'bigint' }
    case 'datetime':
      return { kind: 'bigint' }
    case 'select':
    case 'passthrough':
      if (typeof column.default === 'number') return { kind: 'integer' }
      if (column.type === 'passthrough' || !column.foreign_table)
        return { kind: 'text', length: column.max ?? LINE }
      return column.maxitems === 1 && column.default === undefined
        ? { kind: 'integer' }
        : { kind: 'text', length: column.max }
    case 'group':
      return { kind: column.maxitems === 1 ? 'integer' : 'text' }
    default:
      return { kind: 'integer' }
  }
}

/** How many records a relation takes. An integer has room for one uid. */
export function mostItemsOf(column: RelationColumn): number {
  if (holdsUids(column) && storageOf(column).kind === 'integer') return 1
  return (column.type !== 'category' && column.maxitems) || Number.POSITIVE_INFINITY
}

/** What `column` holds when an insert leaves it out. */
export function emptyValue(column: Column): string | number | null {
  if (column.nullable) return null
  return storageOf(column).kind === 'text' ? '' : 0
}

/** What DataHandler gives `column` in a new record that leaves it out. */
export function defaultValue(column: Column): string | number | null {
  return column.default ?? emptyValue(column)
}

/** Whether values can be too long for an ordinary index entry on PostgreSQL and MariaDB. */
export function isLongText(column: Column): boolean {
  const { kind, length = Number.POSITIVE_INFINITY } = storageOf(column)
  return kind === 'text' && length > LINE
}

/** The row with bytes in the table's binary columns. Given text, PostgreSQL would read its backslashes as escapes. */
export function withBinaryValues<Value>(
  { typo3 }: { readonly typo3?: Typo3Table | undefined },
  row: Readonly<Record<string, Value>>,
): Readonly<Record<string, Value | Uint8Array>> {
  let stored: Readonly<Record<string, Value | Uint8Array>> = row
  for (const field of typo3?.binary ?? []) {
    const value = row[field]
    if (typeof value === 'string') stored = { ...stored, [field]: Buffer.from(value) }
  }
  return stored
}
