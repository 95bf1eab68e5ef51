import type { AnyRow } from '../dialects/dialect.ts'
import type { Session } from '../session/session.ts'
import type { Key, Lookup, RowAddress } from './lookup.ts'
import type { Write } from './waiting-writes.ts'

/**
 * Reads and writes rows in few statements. Inside `writeExclusively`, a row is read once and many rows share
 * a statement; elsewhere each call goes to the database. Nothing is checked against the schema.
 */
export class BatchedRows {
  readonly #session: Session

  constructor(session: Session) {
    this.#session = session
  }

  /** The rows of all keys, in the order of the keys. Later lookups of these keys take no statement. */
  find(lookup: Lookup, keys: readonly Key[]): Promise<Readonly<AnyRow>[]> {
    const known = this.#session.freeBatch()?.known.rowsOf(lookup, keys)
    if (known) return Promise.resolve(known)
    return this.#session.withBatch('read', async (batch, link) => {
      await batch.load(link, lookup, keys)
      return batch.known.rowsOf(lookup, keys) ?? []
    })
  }

  /**
   * Inserts a row that has all columns but its uid, and gives the uid. The lookups in `unreferenced` are noted as finding
   * nothing for that uid: a new record has no drafts, for example.
   */
  insert(table: string, row: AnyRow, unreferenced: readonly Lookup[] = []): Promise<number> {
    return this.#session.withBatch('write', async (batch, link) => {
      const uid = await batch.insert(link, table, row)
      for (const lookup of unreferenced) batch.known.of(lookup).set(uid, [])
      return uid
    })
  }

  update(address: RowAddress, values: AnyRow): Promise<void> {
    return this.#session.withBatch('write', (batch, link) => batch.update(link, address, values))
  }

  /** For bookkeeping, whose rows the database has no reason to refuse. They need the fields that lookups read. */
  insertLater(table: string, rows: readonly AnyRow[]): Promise<void> {
    const writes = rows.map((row) => ({ row }))
    return this.#putOff(table, writes)
  }

  deleteLater(lookup: Lookup, key: Key): Promise<void> {
    return this.#putOff(lookup.table, [{ lookup, key }])
  }

  /** Frees the memory of what was read. */
  forget(): Promise<void> {
    return this.#session.withBatch('read', (batch) => batch.known.forget())
  }

  #putOff(table: string, writes: readonly Write[]): Promise<void> {
    const free = this.#session.freeBatch()
    const hasRoom = free?.putOff(table, writes)
    if (hasRoom) return Promise.resolve()
    return this.#session.withBatch('write', async (batch, link) => {
      if (free || !batch.putOff(table, writes)) await batch.send(link, table)
    })
  }
}
