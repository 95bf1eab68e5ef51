import { type Expression, type ExpressionBuilder, type SelectQueryBuilder, type SqlBool, sql } from 'kysely'
import type { AnyKysely, BatchedRows, Database } from '../../database/index.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { fromStored } from '../typo3/stored-rows.ts'
import { inBatches } from './batches.ts'
import { lookupsOf } from './lookups.ts'
import { isDeleted, languageOf, type Table } from './table.ts'

type Builder = ExpressionBuilder<Record<string, Fields>, string>
type Query = SelectQueryBuilder<Record<string, Fields>, string, object>

/** The values of `t3ver_state`. */
export const DRAFT = { changed: 0, created: 1, deleted: 2, moved: 4 } as const

/** Each field equals its value or, given a list, one of its items. */
export function matching(where: Fields): (builder: Builder) => Expression<SqlBool> {
  return (builder) =>
    builder.and(
      Object.entries(where).map(([field, value]) => builder(field, Array.isArray(value) ? 'in' : '=', value)),
    )
}

/** A row under the uid by which others know it: a draft of a live record goes by the live uid. */
export function asRecord(row: Fields): StoredRecord {
  return (row.t3ver_oid ? { ...row, uid: row.t3ver_oid, _ORIG_uid: row.uid } : row) as StoredRecord
}

/** The uid of the row that holds the record's values. */
export function rowUid(record: StoredRecord): number {
  return record._ORIG_uid ?? record.uid
}

export interface Selection {
  readonly withDeleted?: boolean
  readonly filter?: (builder: Builder) => Expression<SqlBool>
  /** Default: the table's `sortby`. The uid decides ties. */
  readonly orderBy?: string
  readonly direction?: 'asc' | 'desc'
  readonly limit?: number
}

/** Reads records as they look in one workspace, hidden and timed ones included. */
export class Records {
  readonly sql: AnyKysely
  readonly batched: BatchedRows
  readonly workspace: number

  constructor(database: Database, workspace: number) {
    this.sql = database.kysely
    this.batched = database.rows
    this.workspace = workspace
  }

  /** The record, also when it is flagged as deleted. */
  async find(table: Table, uid: number): Promise<StoredRecord | undefined> {
    if (table.versioned && this.workspace !== 0) {
      const [draft] = await this.rows(table.name, { t3ver_oid: uid, t3ver_wsid: this.workspace })
      if (draft)
        return !table.deleted && draft.t3ver_state === DRAFT.deleted
          ? undefined
          : asRecord(fromStored(table, draft))
    }
    const [row] = await this.batched.find(lookupsOf(table).rowsByUid, [uid])
    if (row === undefined || row.t3ver_oid) return undefined
    return !row.t3ver_wsid || row.t3ver_wsid === this.workspace ? asRecord(fromStored(table, row)) : undefined
  }

  async select(table: Table, where: Fields, selection: Selection = {}): Promise<StoredRecord[]> {
    const { withDeleted, filter, orderBy = table.sortby, direction = 'asc', limit } = selection
    let query = this.#from(table, where, withDeleted).selectAll()
    if (filter) query = query.where(filter)
    if (orderBy) query = query.orderBy(orderBy, direction)
    if (limit) query = query.limit(limit)
    return (await query.orderBy('uid', direction).execute()).map((row) =>
      asRecord(table.typo3 ? fromStored(table, row) : row),
    )
  }

  /** The records with this value, by uid. For questions that many records of an import ask. */
  async withValue(table: Table, field: string, value: string | number): Promise<StoredRecord[]> {
    if (this.workspace !== 0) return this.select(table, { [field]: value }, { orderBy: 'uid' })
    const { liveUidsBy, rowsByUid } = lookupsOf(table)
    const uids = (await this.batched.find(liveUidsBy(field), [value])).map(({ uid }) => Number(uid))
    return (await this.batched.find(rowsByUid, uids)).map((row) => asRecord({ ...row }))
  }

  /** The record, or an error. `subject` is whatever refers to it. */
  async existing(
    table: Table,
    uid: number,
    { withDeleted = false, subject }: { withDeleted?: boolean; subject?: Subject } = {},
  ): Promise<StoredRecord> {
    const record = await this.find(table, uid)
    if (record && (withDeleted || !isDeleted(table, record))) return record
    const problem = `${subject ? `${table.name}:${uid}` : 'The record'} ${record ? 'is deleted. Undelete it first.' : 'does not exist in this workspace.'}`
    throw new DataHandlerError(9403, problem, {
      ...(subject ?? { table: table.name, record: uid }),
      reason: 'missing',
    })
  }

  /** The translations of records, into one language or all. */
  async translationsOf(
    table: Table,
    originals: readonly StoredRecord[],
    language?: number,
  ): Promise<StoredRecord[]> {
    if (table.translation === undefined) return []
    const groups: StoredRecord[][] = []
    for (const uids of inBatches(originals.map(({ uid }) => uid))) {
      groups.push(await this.select(table, { [table.translation.original]: uids }))
    }
    return groups.flat().filter((record) => language === undefined || languageOf(table, record) === language)
  }

  /** The lowest sorting value on a page. */
  async lowestSorting(table: Table, sortby: string, pid: number): Promise<number | undefined> {
    const [first] =
      this.workspace === 0
        ? await this.batched.find(lookupsOf(table).lowestSortingByPage, [pid])
        : await this.#from(table, { pid }).select(sortby).orderBy(sortby).limit(1).execute()
    return first && Number(first[sortby])
  }

  /** The rows that are drafts of a live record, in whatever workspace. */
  async draftsOf(table: Table, uid: number): Promise<Readonly<Fields>[]> {
    const drafts = await this.batched.find(lookupsOf(table).draftsByOriginal, [uid])
    if (drafts.length === 0) return []
    const uids = drafts.map((draft) => Number(draft.uid))
    return this.batched.find(lookupsOf(table).rowsByUid, uids)
  }

  /** Rows as they are stored, of whatever workspace. */
  rows(table: string, where: Fields): Promise<Fields[]> {
    return this.sql.selectFrom(table).selectAll().where(matching(where)).execute()
  }

  #from(table: Table, where: Fields, withDeleted = false): Query {
    let query = this.sql.selectFrom(table.name).where(matching(where))
    if (table.deleted && !withDeleted) query = query.where(table.deleted, '=', 0)
    if (table.typo3 && table.versioned && !withDeleted)
      query = query.where('t3ver_state', '!=', DRAFT.deleted)
    return table.versioned ? query.where((builder) => this.#isInWorkspace(table, builder)) : query
  }

  #isInWorkspace(table: Table, builder: Builder): Expression<SqlBool> {
    const isLive = builder('t3ver_wsid', '=', 0)
    if (this.workspace === 0) return isLive
    const drafts = { t3ver_wsid: this.workspace }
    const replacement = this.sql
      .selectFrom(`${table.name} as _draft`)
      .select('_draft.uid')
      .where('_draft.t3ver_wsid', '=', this.workspace)
      .where('_draft.t3ver_oid', '=', sql.ref(`${table.name}.uid`))
    const isDraft = table.deleted
      ? matching(drafts)(builder)
      : builder.and([matching(drafts)(builder), builder('t3ver_state', '!=', DRAFT.deleted)])
    return builder.or([isDraft, builder.and([isLive, builder.not(builder.exists(replacement))])])
  }
}
