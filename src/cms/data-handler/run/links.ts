import { lookupsOf, MM_TABLE } from '../records/lookups.ts'
import type { Records } from '../records/records.ts'
import type { Table } from '../records/table.ts'
import type { Fields } from '../types.ts'
import type { Journal } from './journal.ts'

/** One category field of one row. A draft has links of its own, under the uid of its row. */
export interface LinkOwner {
  readonly table: Table
  readonly field: string
  readonly uid: number
}

/** Reads and writes the rows that link records to categories. It knows nothing of drafts. */
export class Links {
  readonly #records: Records
  readonly #journal: Journal

  constructor(records: Records, journal: Journal) {
    this.#records = records
    this.#journal = journal
  }

  /** The uids of the categories, in their order. */
  async read({ table, field, uid }: LinkOwner): Promise<number[]> {
    const rows = await this.#records.batched.find(lookupsOf(table).linksByRow(field), [uid])
    return rows
      .sort((a, b) => Number(a.sorting_foreign) - Number(b.sorting_foreign))
      .map((row) => Number(row.uid_local))
  }

  /** Stores the links of a row as they are given. */
  async replace(owner: LinkOwner, categories: readonly number[]): Promise<void> {
    await this.write(owner, await this.read(owner), categories)
  }

  /** The same for a caller that has just read the `old` ones. */
  async write(owner: LinkOwner, old: readonly number[], categories: readonly number[]): Promise<void> {
    const { batched, workspace } = this.#records
    const key = keyOf(owner)
    if (old.length > 0) await this.clear(owner)
    const rows = categories.map((uid, index) => ({ ...key, uid_local: uid, sorting_foreign: index + 1 }))
    await batched.insertLater(MM_TABLE, rows)
    this.#journal.reindex(owner.table.name, owner.uid)
    if (workspace !== 0) return
    for (const uid of [...old, ...categories]) this.#journal.outdateCategory(uid)
  }

  /** Removes the links of a row, and tells nobody. */
  clear({ table, field, uid }: LinkOwner): Promise<void> {
    return this.#records.batched.deleteLater(lookupsOf(table).linksByRow(field), uid)
  }

  /** Removes the links to a category whose row is removed. */
  async removeTo(category: number): Promise<void> {
    await this.#records.sql.deleteFrom(MM_TABLE).where('uid_local', '=', category).execute()
  }
}

function keyOf({ table, field, uid }: LinkOwner): Fields {
  return { uid_foreign: uid, tablenames: table.name, fieldname: field }
}
