import { randomUUID } from 'node:crypto'
import type { ChildField } from '../../database/index.ts'
import { childrenIn } from '../records/dependents.ts'
import { pick } from '../records/fields.ts'
import { homePageOf } from '../records/page-tree.ts'
import { rowUid } from '../records/records.ts'
import { languageOf, originalOf, storedFields, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { followedFields, hasState } from '../typo3/translation-state.ts'
import { deleteRecord } from '../writing/delete-record.ts'
import { setLinks } from '../writing/set-links.ts'
import { Copier } from './copier.ts'

interface Pair {
  readonly table: Table
  readonly original: StoredRecord
  readonly translation: StoredRecord
}

/** Once all relations are written, makes translations follow in those with `l10n_mode: 'exclude'`. */
export function inheritRelations(run: Run, table: Table, uid: number): void {
  if (table.inheritedRelations.length === 0 && !(hasState(table) && table.counts.length > 0)) return
  run.defer('followers', async () => {
    const record = await run.records.existing(table, uid, { withDeleted: true })
    const originalUid = originalOf(table, record)
    const original = originalUid ? await run.records.find(table, originalUid) : record
    if (original === undefined) return
    for (const translation of await run.records.translationsOf(table, [original])) {
      const followed = followedFields(table, translation).filter((field) => table.counts.includes(field))
      for (const field of [...table.inheritedRelations, ...followed])
        await follow(run, { table, original, translation }, field)
    }
  })
}

async function follow(run: Run, pair: Pair, field: string): Promise<void> {
  const { table, original, translation } = pair
  const relation = table.children.find((child) => child.field === field)
  if (relation) return followChildren(run, pair, relation)
  const link = table.links.find((one) => one.field === field)
  if (link === undefined) return
  const uids = await run.links.read({ table, link, uid: rowUid(original) })
  await setLinks(run, { table, link, uid: translation.uid }, uids)
}

/** A child that has its counterpart keeps it, with whatever was translated there. Others are copied or deleted. */
async function followChildren(
  run: Run,
  { table, original, translation }: Pair,
  relation: ChildField,
): Promise<void> {
  const childTable = run.table(relation.table)
  const language = languageOf(table, translation)
  const copier = new Copier(run, (ownTable, source) => asTranslation(ownTable, source, language))
  const place = { pid: homePageOf(table, translation), [relation.parentField]: translation.uid }
  const unmatched = new Set(await childrenIn(run, relation, translation.uid))
  const children = await childrenIn(run, relation, original.uid)
  for (const child of children) {
    const counterpart = [...unmatched].find((other) => isCounterpart(childTable, relation, child, other))
    if (counterpart === undefined) {
      await copier.copy({ table: childTable, record: child }, place)
      continue
    }
    unmatched.delete(counterpart)
    if (relation.sortby) await run.store.update(childTable, counterpart.uid, pick(child, [relation.sortby]))
  }
  for (const { uid } of unmatched) await deleteRecord(run, childTable, uid, randomUUID())
  await copier.finish({ remap: false })
  await run.store.update(table, translation.uid, { [relation.field]: children.length })
}

/** A child without language fields cannot point at its source, so an equal one counts. */
function isCounterpart(
  table: Table,
  relation: ChildField,
  child: StoredRecord,
  other: StoredRecord,
): boolean {
  if (table.translation) return originalOf(table, other) === child.uid
  const own = [relation.parentField, relation.sortby, table.ctrl.crdate, table.ctrl.tstamp]
  return Object.keys(storedFields(child)).every(
    (field) => own.includes(field) || child[field] === other[field],
  )
}

function asTranslation({ translation }: Table, source: StoredRecord, language: number): Fields {
  return translation ? { [translation.language]: language, [translation.original]: source.uid } : {}
}
