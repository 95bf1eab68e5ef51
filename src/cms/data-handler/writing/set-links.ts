import { rowUid } from '../records/records.ts'
import type { LinkOwner } from '../run/links.ts'
import type { Run } from '../run/run.ts'

/** Sets the records of a category or `MM` field, and their count, in a workspace on the owner's draft. */
export async function setLinks(run: Run, owner: LinkOwner, uids: readonly number[]): Promise<void> {
  const { table, link, uid } = owner
  const { field } = link
  let record = await run.records.existing(table, uid, { withDeleted: true })
  const old = await run.links.read({ ...owner, uid: rowUid(record) })
  if (String(old) !== String(uids)) {
    record = await run.store.writable(table, record)
    await run.links.write({ ...owner, uid: rowUid(record) }, uids)
    await run.store.noteRelation(table, record, { field, old: String(old), now: String(uids) })
    for (const draft of await run.store.draftsFollowing(table, uid)) {
      const draftOwner = { ...owner, uid: Number(draft.uid) }
      const drafted = await run.links.read(draftOwner)
      if (String(drafted) === String(old)) await run.links.write(draftOwner, uids)
      else if (link.opposite) await run.links.write(draftOwner, withChange(drafted, old, uids))
    }
    await updateOppositeSide(run, owner, new Set(old), new Set(uids))
  }
  await run.store.change(table, record, { [field]: uids.length })
}

/** A draft's list with the links that the live record has gained, and without those that it has lost. */
function withChange(drafted: readonly number[], old: readonly number[], now: readonly number[]): number[] {
  const [before, after] = [new Set(old), new Set(now)]
  const kept = drafted.filter((uid) => after.has(uid) || !before.has(uid))
  return [...new Set([...kept, ...now.filter((uid) => !before.has(uid))])]
}

/** Drafts on the other side have links of their own, and publishing them must not undo this change. */
async function updateOppositeSide(
  run: Run,
  owner: LinkOwner,
  old: ReadonlySet<number>,
  now: ReadonlySet<number>,
): Promise<void> {
  if (owner.link.opposite === undefined) return
  const table = run.table(owner.link.table)
  const link = table.links.find(({ field }) => field === owner.link.opposite)
  const changed = [...old, ...now].filter((uid) => old.has(uid) !== now.has(uid))
  await run.links.recountOpposite(owner.link, changed)
  if (link === undefined || !table.versioned) return

  for (const other of changed) {
    const record = await run.records.find(table, other)
    const drafts = (await run.store.draftsFollowing(table, other)).map((draft) => Number(draft.uid))
    if (record?.t3ver_wsid) drafts.push(rowUid(record))
    for (const uid of drafts) {
      const listed = await run.links.read({ table, link, uid })
      if (listed.includes(owner.uid) === now.has(other)) continue
      const next = now.has(other) ? [...listed, owner.uid] : listed.filter((one) => one !== owner.uid)
      await run.links.write({ table, link, uid }, next)
    }
    await run.links.recountOpposite(owner.link, drafts)
  }
}
