import { DataHandlerError } from '../data-handler-error.ts'
import { dependentsOf, type TableRecord } from '../records/dependents.ts'
import { asRecord, rowUid } from '../records/records.ts'
import type { Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'

/** Every draft of the run's workspace, pages first. */
export async function allDrafts(run: Run): Promise<TableRecord[]> {
  const groups: TableRecord[][] = []
  for (const table of run.tables.values()) {
    if (!table.versioned) continue
    const records = (await run.records.rows(table.name, { t3ver_wsid: run.workspace })).map(asRecord)
    groups.push(records.sort((a, b) => a.uid - b.uid).map((record) => ({ table, record })))
  }
  return groups.flat()
}

/** The drafts of a record and of all that depends on it, be it live or in the workspace. */
export async function draftsBelow(run: Run, table: Table, uid: number): Promise<TableRecord[]> {
  if (run.workspace === 0) {
    const problem = 'The live workspace has no drafts. Give the DataHandler a workspace.'
    throw new DataHandlerError(9440, problem, { table: table.name, record: uid, reason: 'invalid' })
  }
  const live = run.live()
  const record =
    (await live.records.find(table, uid)) ?? (await run.records.existing(table, uid, { withDeleted: true }))
  const keyOf = (entry: TableRecord): string => `${entry.table.name}:${entry.record.uid}`
  const found = new Map([[keyOf({ table, record }), { table, record }]])
  for (const entry of found.values()) {
    for (const view of [run, live]) {
      for (const dependent of await dependentsOf(view, entry, { withDeleted: true }))
        found.set(keyOf(dependent), dependent)
    }
  }
  return (await allDrafts(run)).filter((draft) => found.has(keyOf(draft)))
}

export async function discardDrafts(run: Run, drafts: readonly TableRecord[]): Promise<void> {
  for (const { table, record } of drafts) await run.access.checkRecord(table, record)
  for (const { table, record } of drafts) {
    await run.store.removeRow(table, rowUid(record))
    run.store.touch(table, record)
  }
}
