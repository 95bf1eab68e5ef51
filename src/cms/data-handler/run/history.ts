import { randomUUID } from 'node:crypto'
import { matching, type Records } from '../records/records.ts'
import type { Table } from '../records/table.ts'
import type { User } from '../types.ts'
import { typo3HistoryEntry } from '../typo3/history-entry.ts'
import type { Change } from './change.ts'
import type { RecordStatus } from './listeners.ts'

const ACTION_TYPES: Readonly<Record<RecordStatus, number>> = {
  new: 1,
  update: 2,
  move: 3,
  delete: 4,
  undelete: 5,
}

export async function writeHistory(
  records: Records,
  changes: readonly Change[],
  user: User,
  now: number,
): Promise<void> {
  let runId: string | undefined
  for (const change of changes) {
    const { status, table, record, oldRecord, newRecord, deletion } = change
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
    if (table.typo3) {
      runId ??= randomUUID()
      Object.assign(row, typo3HistoryEntry(change, runId))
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
  // In TYPO3's ids, what follows a colon names the record.
  return last && { id: String(last.correlation_id).replace(/:.*/, ''), order: Number(last.uid) }
}
