import type { AnyRow, Dialect, Link } from '../dialects/dialect.ts'
import { alwaysFits } from '../session/check-size.ts'
import { purposeOf } from '../session/purpose-of.ts'
import { KnownRows, names } from './known-rows.ts'
import type { Key, Lookup, RowAddress } from './lookup.ts'
import { RowSql } from './row-sql.ts'
import { WaitingWrites, type Write } from './waiting-writes.ts'

/**
 * What a transaction with the write lock has read, and the writes that it has put off. Other statements of the
 * transaction cannot tell: they first get the waiting writes of the tables that they name. Each caller holds `link`.
 */
export class Batch {
  readonly known = new KnownRows()
  readonly #waiting = new WaitingWrites()
  readonly #sql: RowSql

  constructor(dialect: Dialect) {
    this.#sql = new RowSql(dialect)
  }

  /** Reads the keys that are not known yet. */
  async load(link: Link, lookup: Lookup, keys: readonly Key[]): Promise<void> {
    const known = this.known.of(lookup)
    const found = new Map<unknown, AnyRow[]>()
    for (const key of keys) if (!known.has(key)) found.set(key, [])
    if (found.size === 0) return
    await this.send(link, lookup.table)
    for (const statement of this.#sql.selects(lookup, [...found.keys()] as Key[])) {
      for (const row of (await link.run(...statement)).rows) {
        if (lookup.lowest === undefined || row[lookup.lowest] !== null) found.get(row[lookup.by])?.push(row)
      }
    }
    for (const [key, rows] of found) known.set(key, rows)
  }

  async insert(link: Link, table: string, row: AnyRow): Promise<number> {
    const { rows, insertId } = await link.run(...this.#sql.insertWithUid(table, row))
    const uid = Number(rows[0]?.uid ?? insertId)
    this.known.inserted(table, { uid, ...row })
    return uid
  }

  async update(link: Link, address: RowAddress, values: AnyRow): Promise<void> {
    await this.send(link, address.table)
    await link.run(...this.#sql.update(address, values))
    this.known.updated(address, values)
  }

  /**
   * Gives whether there is room for more. If not, the caller sends the table's writes: they fill a statement, or one
   * may be too large, and that error must reach its own caller.
   */
  putOff(table: string, writes: readonly Write[]): boolean {
    let bytes = 0
    for (const write of writes) {
      if ('row' in write) this.known.inserted(table, write.row)
      else this.known.deleted(write.lookup, write.key)
      bytes = this.#waiting.add(table, write)
    }
    return alwaysFits(bytes)
  }

  /** The link for statements that know nothing of the batch. */
  guard(link: Link): Link {
    return {
      run: async (sql, values) => {
        for (const table of this.#waiting.tables) if (names(sql, table)) await this.send(link, table)
        if (purposeOf(sql) !== 'read') this.known.forget(sql)
        return link.run(sql, values)
      },
      release: (isBroken) => link.release(isBroken),
    }
  }

  async sendAll(link: Link): Promise<void> {
    for (const table of this.#waiting.tables) await this.send(link, table)
  }

  /** Call it at a savepoint, and what it gives after a rollback to there. */
  mark(): () => void {
    const restore = this.#waiting.mark()
    return () => {
      restore()
      this.known.forget()
    }
  }

  async send(link: Link, table: string): Promise<void> {
    for (const statement of this.#waiting.take(table, this.#sql)) await link.run(...statement)
  }
}
