import { changedFields, pick, pickWhere } from '../records/fields.ts'
import { lookupsOf } from '../records/lookups.ts'
import type { PageTree } from '../records/page-tree.ts'
import { asRecord, DRAFT, type Records, rowUid } from '../records/records.ts'
import { storedFields, type Table } from '../records/table.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { asStored } from '../typo3/stored-rows.ts'
import type { Journal } from './journal.ts'
import type { Links } from './links.ts'
import type { RecordStatus } from './listeners.ts'

interface StoreParts {
  readonly records: Records
  readonly links: Links
  readonly pages: PageTree
  readonly journal: Journal
  readonly now: number
}

/** Writes rows, in a workspace as drafts, and notes each write in the journal. It checks nothing. */
export class Store {
  readonly #records: Records
  readonly #links: Links
  readonly #pages: PageTree
  readonly #journal: Journal
  readonly #now: number

  constructor({ records, links, pages, journal, now }: StoreParts) {
    this.#records = records
    this.#links = links
    this.#pages = pages
    this.#journal = journal
    this.#now = now
  }

  /** `linkCounts` are those of the links that will follow. Storing them now spares an update. */
  async insert(table: Table, id: string, values: Fields, linkCounts: Fields = {}): Promise<StoredRecord> {
    const { workspace } = this.#records
    const row = { ...values }
    for (const field of [table.ctrl.crdate, table.ctrl.tstamp]) if (field) row[field] ||= this.#now
    if (workspace !== 0) Object.assign(row, { t3ver_wsid: workspace, t3ver_state: DRAFT.created })
    const uid = await this.#insertRow(table, { ...row, ...linkCounts })
    // SQL may have left links under this uid. Removing them is cheaper than looking for them.
    for (const link of table.links)
      if (link.field in linkCounts) await this.#links.clear({ table, link, uid })
    const record = asRecord({ ...row, uid })
    this.#journal.add({ status: 'new', table, id, record, oldRecord: {}, newRecord: filled(values) })
    this.touch(table, record)
    return record
  }

  /** Writes the values that differ. Without a `status` it is housekeeping, and stays out of the history. */
  async update(
    table: Table,
    uid: number,
    values: Fields,
    status?: RecordStatus,
    deletion?: string,
  ): Promise<StoredRecord> {
    const old = await this.#records.existing(table, uid, { withDeleted: true })
    return this.change(table, old, values, status, deletion)
  }

  /** The same for a record that the caller has just read. */
  async change(
    table: Table,
    old: StoredRecord,
    values: Fields,
    status?: RecordStatus,
    deletion?: string,
  ): Promise<StoredRecord> {
    const newRecord = changedFields(old, values)
    const changed = Object.keys(newRecord)
    if (changed.length === 0) return old

    const stamp = status ? this.#stamp(table) : {}
    const writable = await this.writable(table, old)
    const written = { ...stamp, ...newRecord, ...draftState(writable, status) }
    await this.updateRow(table, rowUid(writable), written)
    await this.#updateDrafts(table, old, newRecord)

    const record = { ...writable, ...written }
    const oldRecord = pick(old, changed)
    if (status) this.#journal.add({ status, table, id: old.uid, record, oldRecord, newRecord, deletion })
    this.touch(table, old)
    this.touch(table, record)
    return record
  }

  /** The record on a row that this workspace may change: in a draft workspace, a copy of the live row. */
  async writable(table: Table, record: StoredRecord): Promise<StoredRecord> {
    const { workspace } = this.#records
    if (workspace === 0 || record.t3ver_wsid === workspace) return record
    const row = {
      ...storedFields(record),
      t3ver_wsid: workspace,
      t3ver_oid: record.uid,
      t3ver_state: DRAFT.changed,
    }
    const uid = await this.#links.copyTo(table, record.uid, () => this.#insertRow(table, row))
    return asRecord({ ...row, uid })
  }

  /** Deletes a record of a table that has no flag for it. In a workspace, the draft is only marked as deleting it. */
  async erase(table: Table, record: StoredRecord): Promise<void> {
    const { workspace } = this.#records
    if (workspace !== 0 && record.t3ver_state !== DRAFT.created) {
      const draft = await this.writable(table, record)
      await this.updateRow(table, rowUid(draft), { t3ver_state: DRAFT.deleted })
    } else {
      const drafts = await this.draftsFollowing(table, record.uid)
      for (const row of [record, ...drafts]) await this.removeRow(table, Number(row.uid))
    }
    this.#journal.add({ status: 'delete', table, id: record.uid, record, oldRecord: record, newRecord: {} })
    this.touch(table, record)
  }

  async removeRow(table: Table, uid: number): Promise<void> {
    await this.#links.removeAll(table, uid)
    await this.#records.sql.deleteFrom(table.name).where('uid', '=', uid).execute()
    this.#journal.reindex(table.name, uid)
  }

  updateRow(table: Table, uid: number, values: Fields): Promise<void> {
    return this.#records.batched.update({ table: table.name, by: 'uid', key: uid }, asStored(table, values))
  }

  /** Notes a change to a relation that is stored outside the row, with its uids before and after. */
  async noteRelation(
    table: Table,
    record: StoredRecord,
    { field, old, now }: { field: string; old: string; now: string },
  ): Promise<void> {
    const change = { table, id: record.uid, record, oldRecord: { [field]: old }, newRecord: { [field]: now } }
    this.#journal.add({ status: 'update', ...change })
    const { tstamp } = table.ctrl
    if (tstamp && record[tstamp] !== this.#now)
      await this.updateRow(table, rowUid(record), this.#stamp(table))
    this.touch(table, record)
  }

  /** The drafts that a change to the record concerns: those of all workspaces, if the change is live. */
  async draftsFollowing(table: Table, uid: number): Promise<Fields[]> {
    const { workspace } = this.#records
    return workspace === 0 && table.versioned ? this.#records.draftsOf(table, uid) : []
  }

  /** Notes that whatever was derived from the record is out of date. */
  touch(table: Table, record: StoredRecord): void {
    const { workspace } = this.#records
    this.#journal.reindex(table.name, rowUid(record))
    if (workspace === 0) this.#journal.outdate(table, record)
    if (table.name === 'pages') this.#pages.forget(record.uid)
  }

  /** Drafts follow a live change in the fields that they left alone, so that publishing does not undo it. */
  async #updateDrafts(table: Table, old: StoredRecord, values: Fields): Promise<void> {
    for (const draft of await this.draftsFollowing(table, old.uid)) {
      const untouched = Object.keys(values).filter((field) => draft[field] === old[field])
      if (untouched.length === 0) continue
      await this.updateRow(table, Number(draft.uid), pick(values, untouched))
      this.#journal.reindex(table.name, Number(draft.uid))
    }
  }

  #stamp({ ctrl }: Table): Fields {
    return ctrl.tstamp ? { [ctrl.tstamp]: this.#now } : {}
  }

  #insertRow(table: Table, row: Fields): Promise<number> {
    return this.#records.batched.insert(
      table.name,
      asStored(table, row),
      table.versioned ? [lookupsOf(table).draftsByOriginal] : [],
    )
  }
}

function draftState(record: StoredRecord, status: RecordStatus | undefined): Fields {
  if (record._ORIG_uid === undefined) return {}
  if (status === 'delete') return { t3ver_state: DRAFT.deleted }
  if (status === 'undelete') return { t3ver_state: DRAFT.changed }
  return status === 'move' && record.t3ver_state === DRAFT.changed ? { t3ver_state: DRAFT.moved } : {}
}

/** Most columns of a new record are empty, and would only swell the history. */
function filled(values: Fields): Fields {
  return pickWhere(values, (field) => Boolean(values[field]) || field === 'pid')
}
