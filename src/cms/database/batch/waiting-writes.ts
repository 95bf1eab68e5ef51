import type { AnyRow, BoundSql } from '../dialects/dialect.ts'
import { mostBytesOf } from '../session/check-size.ts'
import { type Key, type Lookup, lookupName, meetsWhere } from './lookup.ts'
import type { PlainTable } from './plain-table.ts'
import type { RowSql } from './row-sql.ts'

/** An insert, the delete of what a lookup finds, or the update of a record in a plain table. */
export type Write =
  | { readonly row: AnyRow }
  | { readonly lookup: Lookup; readonly key: Key }
  | { readonly uid: number; readonly values: AnyRow }

interface TableWrites {
  readonly writes: Write[]
  bytes: number
}

/** The writes that were put off, by table. */
export class WaitingWrites {
  #byTable = new Map<string, TableWrites>()

  get tables(): string[] {
    return [...this.#byTable.keys()]
  }

  /** Gives the bytes that wait for this table now. */
  add(table: string, write: Write): number {
    const waiting = this.#byTable.get(table) ?? { writes: [], bytes: 0 }
    this.#byTable.set(table, waiting)
    waiting.writes.push(write)
    waiting.bytes += mostBytesOf(
      'key' in write ? [write.key] : Object.values('row' in write ? write.row : write.values),
    )
    return waiting.bytes
  }

  /** Whether the lookup could give another answer for these keys, once the writes are sent. */
  mayChange(lookup: Lookup, keys: ReadonlyMap<unknown, unknown>): boolean {
    const { table, by, where = {}, fields, lowest } = lookup
    const isRead = (field: string): boolean =>
      field === by || field in where || (lowest ? field === lowest : (fields?.includes(field) ?? true))
    return (this.#byTable.get(table)?.writes ?? []).some((write) => {
      if ('row' in write) return !(by in write.row) || keys.has(write.row[by])
      if ('lookup' in write) return write.lookup.by !== by || keys.has(write.key)
      return (by !== 'uid' || keys.has(write.uid)) && Object.keys(write.values).some(isRead)
    })
  }

  /** The statements for a table: all deletes, the rows that no later delete has taken back, and the updates. */
  *take(table: string, sql: RowSql, plain: PlainTable | undefined): Generator<BoundSql> {
    const writes = this.#byTable.get(table)?.writes ?? []
    if (!this.#byTable.delete(table)) return
    const deletes = new Map<string, { lookup: Lookup; keys: Set<Key> }>()
    const isDeleted = (row: AnyRow): boolean =>
      [...deletes.values()].some(
        ({ lookup, keys }) => keys.has(row[lookup.by] as Key) && meetsWhere(lookup, row),
      )
    const rows: AnyRow[] = []
    for (const write of writes.toReversed()) {
      if ('lookup' in write) {
        const { lookup, key } = write
        const keys = deletes.get(lookupName(lookup))?.keys ?? new Set<Key>()
        deletes.set(lookupName(lookup), { lookup, keys: keys.add(key) })
      } else if ('row' in write && !isDeleted(write.row)) rows.push(write.row)
    }
    for (const { lookup, keys } of deletes.values()) yield* sql.deletes(lookup, [...keys])
    rows.reverse()
    if (plain === undefined) return yield* sql.inserts(table, rows)
    for (const group of byFields(rows)) {
      yield group.length > 1 ? plain.insert(group) : sql.insertWithUid(table, group[0])
    }
    for (const group of byFields(updatedRows(writes))) yield plain.update(group)
  }

  /** Gives the function that goes back to now. What was sent since then waits again, as a rollback has undone it. */
  mark(): () => void {
    const marks = [...this.#byTable].map(([table, waiting]) => ({
      table,
      ...waiting,
      length: waiting.writes.length,
    }))
    return () => {
      this.#byTable = new Map(
        marks.map(({ table, writes, length, bytes }) => [table, { writes: writes.slice(0, length), bytes }]),
      )
    }
  }
}

/** One row for each record, with its uid and the values that it ends up with. */
function updatedRows(writes: readonly Write[]): Iterable<AnyRow> {
  const rows = new Map<number, AnyRow>()
  for (const write of writes) {
    if ('uid' in write) rows.set(write.uid, { uid: write.uid, ...rows.get(write.uid), ...write.values })
  }
  return rows.values()
}

function byFields(rows: Iterable<AnyRow>): Iterable<[AnyRow, ...AnyRow[]]> {
  const groups = new Map<string, [AnyRow, ...AnyRow[]]>()
  for (const row of rows) {
    const fields = Object.keys(row).join()
    if (groups.get(fields)?.push(row) === undefined) groups.set(fields, [row])
  }
  return groups.values()
}
