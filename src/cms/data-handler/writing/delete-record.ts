import { dependentsOf } from '../records/dependents.ts'
import { isDeleted, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'

/** `deletion` marks, in the history, the records that go together, for `undelete` to find. */
export async function deleteRecord(
  run: Run,
  table: Table,
  uid: number,
  deletion: string,
  seen = new Set<string>(),
): Promise<void> {
  const key = `${table.name}:${uid}`
  if (seen.has(key)) return
  seen.add(key)
  const record = await run.records.find(table, uid)
  if (record === undefined || isDeleted(table, record)) return
  await run.access.checkRecord(table, record)

  for (const dependent of await dependentsOf(run, { table, record })) {
    // What could not be brought back stays for as long as its owner can be.
    if (table.deleted && !dependent.table.deleted) continue
    // A table without drafts follows when the delete is published.
    if (run.workspace !== 0 && !dependent.table.versioned) continue
    await deleteRecord(run, dependent.table, dependent.record.uid, deletion, seen)
  }
  if (table.deleted) await run.store.update(table, uid, { [table.deleted]: 1 }, 'delete', deletion)
  else await run.store.erase(table, record)
}
