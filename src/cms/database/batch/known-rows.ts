import type { AnyRow } from '../dialects/dialect.ts'
import { type Key, type Lookup, lookupName, meetsWhere, type RowAddress } from './lookup.ts'

interface Index {
  readonly lookup: Lookup
  /** A key that is missing is unknown. One with an empty list is known to have no rows. */
  readonly rows: Map<unknown, AnyRow[]>
}

/** The answers to lookups, kept right through writes. Where a write's effect is not certain, they are forgotten. */
export class KnownRows {
  readonly #tables = new Map<string, Map<string, Index>>()
  readonly #byLookup = new WeakMap<Lookup, Index['rows']>()

  /** The rows by key. The caller adds what it reads. */
  of(lookup: Lookup): Index['rows'] {
    const known = this.#byLookup.get(lookup)
    if (known) return known
    const indexes = this.#tables.get(lookup.table) ?? new Map<string, Index>()
    const name = lookupName(lookup)
    const index = indexes.get(name) ?? { lookup, rows: new Map() }
    this.#tables.set(lookup.table, indexes.set(name, index))
    this.#byLookup.set(lookup, index.rows)
    return index.rows
  }

  /** The rows of all keys in their order, unless one is unknown. */
  rowsOf(lookup: Lookup, keys: readonly Key[]): AnyRow[] | undefined {
    const known = this.of(lookup)
    const found: AnyRow[] = []
    for (const key of keys) {
      const rows = known.get(key)
      if (rows === undefined) return undefined
      for (const row of rows) found.push(row)
    }
    return found
  }

  inserted(table: string, row: AnyRow): void {
    for (const { lookup, rows } of this.#indexesOf(table)) {
      if (!meetsWhere(lookup, row)) continue
      const { by, lowest } = lookup
      const known = rows.get(row[by])
      if (by === 'uid') rows.set(row.uid, [row])
      else if (lowest === undefined) known?.push(row)
      else if (known?.every((other) => Number(row[lowest]) < Number(other[lowest]))) rows.set(row[by], [row])
    }
  }

  updated({ table, by: unique, key }: RowAddress, values: AnyRow): void {
    for (const { lookup, rows } of this.#indexesOf(table)) {
      const { by, where = {}, fields, lowest } = lookup
      const isChanged = (field: string | undefined): boolean => field !== undefined && field in values
      if (Object.keys(where).some(isChanged)) rows.clear()
      else if (by === unique) {
        const [row] = rows.get(key) ?? []
        if (row) rows.set(key, [{ ...row, ...values }])
      } else if ([by, lowest, ...(fields ?? [])].some(isChanged)) rows.clear()
    }
  }

  deleted(lookup: Lookup, key: Key): void {
    const own = this.of(lookup)
    const gone = own.get(key)
    for (const { lookup: other, rows } of this.#indexesOf(lookup.table)) {
      if (other.by === lookup.by) rows.delete(key)
      else if (gone?.every((row) => other.by in row)) for (const row of gone) rows.delete(row[other.by])
      else rows.clear()
    }
    own.set(key, [])
  }

  /** Without `sql`, everything. With it, what is known of the tables that it names. */
  forget(sql?: string): void {
    for (const [table, indexes] of this.#tables) {
      if (sql === undefined || mentionsTable(sql, table))
        for (const { rows } of indexes.values()) rows.clear()
    }
  }

  #indexesOf(table: string): Iterable<Index> {
    return this.#tables.get(table)?.values() ?? []
  }
}

/** A text search: "pages" is also found in `pages_mm`. A false match only costs one more statement. */
export function mentionsTable(sql: string, table: string): boolean {
  return sql.toLowerCase().includes(table.toLowerCase())
}
