import type { AnyRow } from '../dialects/dialect.ts'
import { mostBytesOf } from '../session/check-size.ts'
import { covers, type Key, type Lookup, nameOf } from './lookup.ts'
import type { BoundSql, RowSql } from './row-sql.ts'

/** An insert, or the delete of what a lookup finds. */
export type Write = { readonly row: AnyRow } | { readonly lookup: Lookup; readonly key: Key }

interface Line {
  readonly writes: Write[]
  bytes: number
}

/** The inserts and deletes that were put off, by table. */
export class WaitingWrites {
  #lines = new Map<string, Line>()

  get tables(): string[] {
    return [...this.#lines.keys()]
  }

  /** Gives the bytes that wait for this table now. */
  add(table: string, write: Write): number {
    const line = this.#lines.get(table) ?? { writes: [], bytes: 0 }
    this.#lines.set(table, line)
    line.writes.push(write)
    line.bytes += mostBytesOf('row' in write ? Object.values(write.row) : [write.key])
    return line.bytes
  }

  /** The statements for a table: all deletes, and then the rows that no later delete has taken back. */
  *take(table: string, sql: RowSql): Generator<BoundSql> {
    const writes = this.#lines.get(table)?.writes ?? []
    this.#lines.delete(table)
    const deletes = new Map<string, { lookup: Lookup; keys: Set<Key> }>()
    const isDeleted = (row: AnyRow): boolean =>
      [...deletes.values()].some(({ lookup, keys }) => keys.has(row[lookup.by] as Key) && covers(lookup, row))
    const rows: AnyRow[] = []
    for (const write of writes.toReversed()) {
      if ('lookup' in write) {
        const { lookup, key } = write
        const keys = deletes.get(nameOf(lookup))?.keys ?? new Set<Key>()
        deletes.set(nameOf(lookup), { lookup, keys: keys.add(key) })
      } else if (!isDeleted(write.row)) rows.push(write.row)
    }
    for (const { lookup, keys } of deletes.values()) yield* sql.deletes(lookup, [...keys])
    yield* sql.inserts(table, rows.reverse())
  }

  /** Gives the function that goes back to now. What was sent since then waits again, as a rollback has undone it. */
  mark(): () => void {
    const marks = [...this.#lines].map(([table, line]) => ({ table, ...line, length: line.writes.length }))
    return () => {
      this.#lines = new Map(
        marks.map(({ table, writes, length, bytes }) => [table, { writes: writes.slice(0, length), bytes }]),
      )
    }
  }
}
