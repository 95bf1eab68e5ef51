import { checkPage } from '../positions/positions.ts'
import { dependentsOf, parentOf } from '../records/dependents.ts'
import { isDeleted, languageOf, originalOf, type Table } from '../records/table.ts'
import { lastDeletion } from '../run/history.ts'
import type { Run } from '../run/run.ts'
import { keepSlugsUnique } from '../writing/slugs.ts'
import { checkTranslatable } from '../writing/translations.ts'
import type { Command } from './command.ts'

/** Restores a record, and what the same delete took along. */
export const undelete: Command = async (run, table, uid) => {
  const record = await run.records.existing(table, uid, { withDeleted: true })
  await run.access.checkRecord(table, record)
  if (!isDeleted(table, record)) return

  const subject = { table: table.name, record: uid }
  await checkPage(run, table, record.pid, { ...subject, field: 'pid' })
  const parent = parentOf(run, table, record)
  if (parent) await run.records.existing(parent.table, parent.uid, { subject })
  const original = originalOf(table, record)
  if (original) {
    await checkTranslatable(
      run.records,
      table,
      await run.records.existing(table, original, { subject }),
      languageOf(table, record),
    )
  }
  await restore(run, table, uid, (await lastDeletion(run.records, table, uid))?.id)
}

async function restore(run: Run, table: Table, uid: number, deletion: string | undefined): Promise<void> {
  if (table.deleted === undefined) return
  const record = await run.store.update(table, uid, { [table.deleted]: 0 }, 'undelete')
  await keepSlugsUnique(run, table, record)
  if (!deletion) return

  for (const dependent of await dependentsOf(run, { table, record }, { withDeleted: true })) {
    // Read again: it may have come back with an earlier one.
    const current = await run.records.existing(dependent.table, dependent.record.uid, { withDeleted: true })
    if (!isDeleted(dependent.table, current)) continue
    if ((await lastDeletion(run.records, dependent.table, current.uid))?.id !== deletion) continue
    await run.access.checkRecord(dependent.table, current)
    await restore(run, dependent.table, current.uid, deletion)
  }
}
