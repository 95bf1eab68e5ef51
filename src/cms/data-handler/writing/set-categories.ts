import { rowUid } from '../records/records.ts'
import type { LinkOwner } from '../run/links.ts'
import type { Run } from '../run/run.ts'

/** Sets a record's categories and their count, in a workspace on its draft. */
export async function setCategories(
  run: Run,
  owner: LinkOwner,
  categories: readonly number[],
): Promise<void> {
  const { table, field, uid } = owner
  let record = await run.records.existing(table, uid, { withDeleted: true })
  const old = await run.links.read({ ...owner, uid: rowUid(record) })
  if (String(old) !== String(categories)) {
    record = await run.store.writable(table, record)
    await run.links.write({ ...owner, uid: rowUid(record) }, old, categories)
    await run.store.noteRelation(table, record, { field, old: String(old), now: String(categories) })
    for (const draft of await run.store.draftsFollowing(table, uid)) {
      const draftOwner = { ...owner, uid: Number(draft.uid) }
      const wasLeftAlone = String(await run.links.read(draftOwner)) === String(old)
      if (wasLeftAlone) await run.links.write(draftOwner, old, categories)
    }
  }
  await run.store.change(table, record, { [field]: categories.length })
}
