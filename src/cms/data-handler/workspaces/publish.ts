import { checkNotInside, checkPage } from '../positions/positions.ts'
import { parentOf, type TableRecord } from '../records/dependents.ts'
import { pick } from '../records/fields.ts'
import { DRAFT, rowUid } from '../records/records.ts'
import { isDeleted, originalOf, storedFields, type Table } from '../records/table.ts'
import { lastDeletion } from '../run/history.ts'
import type { Run } from '../run/run.ts'
import type { Fields } from '../types.ts'
import { deleteRecord } from '../writing/delete-record.ts'
import { setLinks } from '../writing/set-links.ts'
import { keepSlugsUnique } from '../writing/slugs.ts'

/** Writes drafts into the live workspace. Records keep their uids, so whatever points at them stays right. */
export async function publishDrafts(run: Run, drafts: readonly TableRecord[]): Promise<void> {
  const live = run.live()
  for (const { table, record } of drafts) {
    await run.access.checkRecord(table, record)
    live.access.checkTable(table, record.uid)
  }
  const isGone = ({ table, record }: TableRecord): boolean =>
    isDeleted(table, record) || record.t3ver_state === DRAFT.deleted
  const kept = drafts.filter((draft) => !isGone(draft))
  const gone = drafts.filter(isGone)

  for (const draft of kept) {
    if (draft.record.t3ver_state === DRAFT.created) await publishCreation(live, draft)
    else await publishChange(run, live, draft)
  }
  await publishDeletions(run, live, gone)
  // Only now is the tree complete: drafts may depend on each other in any order.
  for (const draft of kept) await settle(live, draft)
  await live.finish()
  for (const { table, record } of drafts) if (table.name === 'pages') run.pages.forget(record.uid)
}

async function publishCreation(live: Run, { table, record }: TableRecord): Promise<void> {
  await live.store.updateRow(table, record.uid, { t3ver_wsid: 0, t3ver_state: 0, ...firstStage(table) })
  live.journal.add({
    status: 'new',
    table,
    id: record.uid,
    record,
    oldRecord: {},
    newRecord: storedFields(record),
  })
  live.store.touch(table, record)
  for (const link of table.links) {
    const uids = await live.links.read({ table, link, uid: record.uid })
    live.journal.outdateLinked(link, uids)
    await live.links.recountOpposite(link, uids)
  }
}

async function publishChange(run: Run, live: Run, { table, record }: TableRecord): Promise<void> {
  const old = await live.records.existing(table, record.uid, { withDeleted: true })
  await live.access.checkRecord(table, old)
  for (const link of table.links) {
    await setLinks(
      live,
      { table, link, uid: old.uid },
      await run.links.read({ table, link, uid: rowUid(record) }),
    )
  }
  await live.store.removeRow(table, rowUid(record))

  const values = { ...storedFields(record), ...firstStage(table) }
  for (const { field } of table.links) delete values[field]
  if (table.ctrl.tstamp) delete values[table.ctrl.tstamp]
  if (table.deleted) await live.store.update(table, old.uid, pick(values, [table.deleted]), 'undelete')
  if (record.t3ver_state === DRAFT.moved) {
    await live.store.update(
      table,
      old.uid,
      pick(values, table.sortby ? ['pid', table.sortby] : ['pid']),
      'move',
    )
  }
  await live.store.update(table, old.uid, values, 'update')
}

/** TYPO3 notes how far a draft's review has come. On a live row, that would be where its next draft starts. */
function firstStage({ typo3, columns }: Table): Fields {
  return typo3 && columns.has('t3ver_stage') ? { t3ver_stage: 0 } : {}
}

/** Repeats the deletes in their order, so that `undelete` finds the same groups. */
async function publishDeletions(run: Run, live: Run, drafts: readonly TableRecord[]): Promise<void> {
  const deletions = []
  for (const { table, record } of drafts) {
    deletions.push({
      table,
      uid: record.uid,
      id: '',
      order: 0,
      ...(await lastDeletion(run.records, table, record.uid)),
    })
    await live.store.removeRow(table, rowUid(record))
  }
  for (const { table, uid, id } of deletions.sort((a, b) => a.order - b.order))
    await deleteRecord(live, table, uid, id)
}

/** The live workspace has moved on since the draft was checked. */
async function settle(live: Run, { table, record: { uid } }: TableRecord): Promise<void> {
  const record = await live.records.find(table, uid)
  if (record === undefined || isDeleted(table, record)) return
  const subject = { table: table.name, record: uid }
  await checkPage(live, table, record.pid, { ...subject, field: 'pid' })
  if (table.name === 'pages') await checkNotInside(live.pages, uid, record.pid)
  const parent = parentOf(live, table, record)
  if (parent) await live.records.existing(parent.table, parent.uid, { subject })
  if (originalOf(table, record)) await live.records.existing(table, originalOf(table, record), { subject })
  await keepSlugsUnique(live, table, record)
}
