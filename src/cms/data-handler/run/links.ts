import { inBatches } from '../records/batches.ts'
import { matching, rowUid } from '../records/records.ts'
import type { Table } from '../records/table.ts'
import type { Fields } from '../types.ts'
import type { Run } from './run.ts'

const MM_TABLE = 'sys_category_record_mm'

/** One category field of one row. A draft has links of its own, under the uid of its row. */
export interface LinkOwner {
  readonly table: Table
  readonly field: string
  readonly uid: number
}

/** The uids of the categories, in their order. */
export async function readLinks(run: Run, owner: LinkOwner): Promise<number[]> {
  const rows = await run.records.rows(MM_TABLE, keyOf(owner))
  return rows
    .sort((a, b) => Number(a.sorting_foreign) - Number(b.sorting_foreign))
    .map((row) => Number(row.uid_local))
}

/** Stores the links of a row as they are given. */
export async function replaceLinks(run: Run, owner: LinkOwner, categories: readonly number[]): Promise<void> {
  await writeLinks(run, owner, await readLinks(run, owner), categories)
}

async function writeLinks(
  run: Run,
  owner: LinkOwner,
  old: readonly number[],
  categories: readonly number[],
): Promise<void> {
  const { sql } = run.records
  const key = keyOf(owner)
  if (old.length > 0) await sql.deleteFrom(MM_TABLE).where(matching(key)).execute()
  const rows = categories.map((uid, index) => ({ ...key, uid_local: uid, sorting_foreign: index + 1 }))
  for (const batch of inBatches(rows)) await sql.insertInto(MM_TABLE).values(batch).execute()
  run.journal.reindex(owner.table.name, owner.uid)
  if (run.workspace !== 0) return
  for (const uid of [...old, ...categories]) run.journal.outdateCategory(uid)
}

/** Sets a record's categories and their count, in a workspace on its draft. */
export async function setCategories(
  run: Run,
  owner: LinkOwner,
  categories: readonly number[],
): Promise<void> {
  const { table, field, uid } = owner
  let record = await run.records.existing(table, uid, { withDeleted: true })
  const old = await readLinks(run, { ...owner, uid: rowUid(record) })
  if (String(old) !== String(categories)) {
    record = await run.store.writable(table, record)
    await writeLinks(run, { ...owner, uid: rowUid(record) }, old, categories)
    await run.store.noteRelation(table, record, { field, old: String(old), now: String(categories) })
    for (const draft of await run.store.draftsFollowing(table, uid)) {
      const draftOwner = { ...owner, uid: Number(draft.uid) }
      const wasLeftAlone = String(await readLinks(run, draftOwner)) === String(old)
      if (wasLeftAlone) await writeLinks(run, draftOwner, old, categories)
    }
  }
  await run.store.change(table, record, { [field]: categories.length })
}

/** Removes the links to a category whose row is removed. */
export async function removeLinksTo(run: Run, category: number): Promise<void> {
  await run.records.sql.deleteFrom(MM_TABLE).where('uid_local', '=', category).execute()
}

function keyOf({ table, field, uid }: LinkOwner): Fields {
  return { uid_foreign: uid, tablenames: table.name, fieldname: field }
}
