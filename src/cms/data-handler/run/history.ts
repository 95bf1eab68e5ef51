import { matching, type Records } from '../records/records.ts'
import type { Table } from '../records/table.ts'
import type { Fields, StoredRecord, User } from '../types.ts'
import type { RecordStatus } from './listeners.ts'

const ACTION_TYPES: Readonly<Record<RecordStatus, number>> = {
  new: 1,
  update: 2,
  move: 3,
  delete: 4,
  undelete: 5,
}

/** What happened to one record. */
export interface Change {
  readonly status: RecordStatus
  readonly table: Table
  /** The uid, or the NEW id. */
  readonly id: number | string
  readonly record: StoredRecord
  readonly oldRecord: Fields
  readonly newRecord: Fields
  /** Shared by the records that one delete took. */
  readonly deletion?: string | undefined
}

export async function writeHistory(
  records: Records,
  changes: readonly Change[],
  user: User,
  now: number,
): Promise<void> {
  for (const { status, table, record, oldRecord, newRecord, deletion } of changes) {
    const row = {
      tstamp: now,
      actiontype: ACTION_TYPES[status],
      userid: user.uid ?? 0,
      tablename: table.name,
      recuid: record.uid,
      workspace: records.workspace,
      history_data: JSON.stringify({ oldRecord, newRecord }),
      correlation_id: deletion ?? '',
    }
    await records.batched.insertLater('sys_history', [row])
  }
}

/** The delete that last took a record, as the workspace sees it. `order` grows with time. */
export async function lastDeletion(
  records: Records,
  table: Table,
  uid: number,
): Promise<{ id: string; order: number } | undefined> {
  const where = { tablename: table.name, recuid: uid, actiontype: ACTION_TYPES.delete }
  const entries = await records.sql
    .selectFrom('sys_history')
    .select(['uid', 'correlation_id', 'workspace'])
    .where(matching(where))
    .orderBy('uid', 'desc')
    .execute()
  const last = entries.find(({ workspace }) => workspace === 0 || workspace === records.workspace)
  return last && { id: String(last.correlation_id), order: Number(last.uid) }
}
