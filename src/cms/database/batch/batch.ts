import type { AnyRow, BoundSql, Dialect, Link } from '../dialects/dialect.ts'
import { alwaysFits } from '../session/check-size.ts'
import { purposeOf } from '../session/purpose-of.ts'
import { KnownRows, mentionsTable } from './known-rows.ts'
import type { Key, Lookup, RowAddress } from './lookup.ts'
import { RecordWrites } from './record-writes.ts'
import { RedoLog } from './redo-log.ts'
import { RowSql } from './row-sql.ts'
import { WaitingWrites, type Write } from './waiting-writes.ts'

/**
 * Saves statements in a transaction that holds the write lock: it remembers the rows that were read, and puts writes off
 * to send many at once. Any other statement of the transaction goes through `guard()`, which first sends the writes that
 * it could see. Callers must have their turn on the `link` that they pass.
 */
export class Batch {
  readonly known = new KnownRows()
  readonly redoLog = new RedoLog()
  readonly #waiting = new WaitingWrites()
  readonly #sql: RowSql
  /** By table. Only on PostgreSQL are records put off, and not just bookkeeping. */
  readonly #records: Map<string, RecordWrites> | undefined

  constructor(dialect: Dialect) {
    this.#sql = new RowSql(dialect)
    this.#records = dialect.name === 'postgres' ? new Map() : undefined
  }

  /** Reads the keys that are not known yet. */
  async load(link: Link, lookup: Lookup, keys: readonly Key[]): Promise<void> {
    const known = this.known.of(lookup)
    const found = new Map<unknown, AnyRow[]>()
    for (const key of keys) if (!known.has(key)) found.set(key, [])
    if (found.size === 0) return
    if (this.#waiting.mayChange(lookup, found)) await this.send(link, lookup.table)
    for (const statement of this.#sql.selects(lookup, [...found.keys()] as Key[])) {
      for (const row of (await link.run(...statement)).rows) {
        // A collation may find a text in another case.
        const key = keys.length === 1 ? keys[0] : row[lookup.by]
        if (lookup.lowest === undefined || row[lookup.lowest] !== null) found.get(key)?.push(row)
      }
    }
    for (const [key, rows] of found) known.set(key, rows)
  }

  async insert(link: Link, table: string, row: AnyRow): Promise<number> {
    const records = this.#recordsOf(table)
    const numbered = records?.withUid(row)
    if (numbered) {
      if (!this.putOff(table, [{ row: numbered }])) await this.send(link, table)
      return numbered.uid
    }
    await this.#sendRecords(link)
    await records?.giveBackUids(link)
    const { rows, insertId } = await link.run(...this.#sql.insertWithUid(table, row))
    const stored = { ...row, uid: Number(rows[0]?.uid ?? insertId) }
    this.known.inserted(table, stored)
    this.redoLog.add(() => this.#sql.insertWithUid(table, stored))
    await records?.afterSingleInsert(link, stored)
    return stored.uid
  }

  async update(link: Link, address: RowAddress, values: AnyRow): Promise<void> {
    const { table, by, key } = address
    const records = by === 'uid' ? this.#recordsOf(table) : undefined
    if (records?.table?.takesUpdate(values)) {
      if (!this.putOff(table, [{ uid: Number(key), values }])) await this.send(link, table)
      return
    }
    await this.#sendRecords(link)
    await this.send(link, table)
    await this.#write(link, this.#sql.update(address, values))
    this.known.updated(address, values)
    await records?.afterSingleWrite(link)
  }

  /**
   * Gives `false` if the caller must `send()` the table's writes now. They then fill a statement, or the last one may be
   * too large for the database, and that error must reach the code that made it.
   */
  putOff(table: string, writes: readonly Write[]): boolean {
    let bytes = 0
    for (const write of writes) {
      if ('row' in write) this.known.inserted(table, write.row)
      else if ('lookup' in write) this.known.deleted(write.lookup, write.key)
      else this.known.updated({ table, by: 'uid', key: write.uid }, write.values)
      bytes = this.#waiting.add(table, write)
    }
    return alwaysFits(bytes)
  }

  /** The link for statements that know nothing of the batch. */
  guard(link: Link): Link {
    return {
      run: async (sql, values) => {
        await this.#sendRecords(link)
        for (const table of this.#waiting.tables) if (mentionsTable(sql, table)) await this.send(link, table)
        if (purposeOf(sql) !== 'read') {
          this.known.forget(sql)
          for (const [table, records] of this.#records ?? [])
            if (mentionsTable(sql, table)) await records.giveBackUids(link)
        }
        // Even a SELECT may take a lock, or call a function that writes.
        this.redoLog.end()
        return link.run(sql, values)
      },
      release: (isBroken) => link.release(isBroken),
    }
  }

  async finish(link: Link): Promise<void> {
    for (const table of this.#waiting.tables) await this.send(link, table)
    await this.giveBackUids(link)
  }

  async giveBackUids(link: Link): Promise<void> {
    for (const records of this.#records?.values() ?? []) await records.giveBackUids(link)
  }

  /** Call it when taking a savepoint. After a rollback to that savepoint, call the function that it returns. */
  mark(): () => void {
    const restore = this.#waiting.mark()
    return () => {
      restore()
      this.known.forget()
      this.redoLog.end()
    }
  }

  async send(link: Link, table: string): Promise<void> {
    for (const statement of this.#waiting.take(table, this.#sql, this.#records?.get(table)?.table))
      await this.#write(link, statement)
  }

  /** A view, a function or a trigger may read records without the statement naming their table. */
  async #sendRecords(link: Link): Promise<void> {
    for (const table of this.#records?.keys() ?? []) await this.send(link, table)
  }

  #recordsOf(table: string): RecordWrites | undefined {
    if (this.#records?.has(table) === false) this.#records.set(table, new RecordWrites(table))
    return this.#records?.get(table)
  }

  async #write(link: Link, statement: BoundSql): Promise<void> {
    await link.run(...statement)
    this.redoLog.add(() => statement)
  }
}
