import { CATEGORY_LINKS, type Database, isRelation, type Table } from '../../../database/index.ts'
import { inBatches } from '../../records/batches.ts'
import { matching } from '../../records/records.ts'
import { ITEMS_FIELD } from '../category-references.ts'
import type { Row } from '../reference.ts'
import { meaningOf, rowOf, visibilityOf } from './entry.ts'
import { asIndexed, findEntries, readRecords } from './find-entries.ts'
import { hasSoftReferences } from './soft-references.ts'

const INDEX = 'sys_refindex'
const OWN_SOFT_KEYS = ['', 'typolink', 'typolink_tag', 'email']

/** Whether the index is TYPO3's, which has more to say of each reference, and of fields that we do not know. */
export function hasTypo3Index({ schema }: Database): boolean {
  return schema.isTypo3 && schema.tables.get(INDEX)?.columns.has('hash') === true
}

/**
 * Brings the entries of one batch of records up to date, and gives their number. Those that are right stay as they
 * are, and so do those of fields that only TYPO3 can read.
 */
export async function replaceEntries(
  database: Database,
  stored: Table,
  uids: readonly number[],
): Promise<number> {
  const { kysely, schema } = database
  const [table, index] = [asIndexed(stored), schema.table(INDEX)]
  const texts = [...table.columns].flatMap(([field, column]) => (hasSoftReferences(column) ? field : []))
  const records = await readRecords(database, table, uids, texts)
  const wanted = (await findEntries(database, table, records)).map((entry) => rowOf(index, entry))
  const fields = Object.keys(wanted[0] ?? {})
  const missing = new Map(wanted.map((row) => [meaningOf(row, fields), row]))
  const present = kysely
    .selectFrom(INDEX)
    .selectAll()
    .where(matching({ tablename: table.name, recuid: uids }))
  const stale = (await present.execute()).filter(
    (row) =>
      !missing.delete(meaningOf(row, fields)) && (!records.has(Number(row.recuid)) || isOurs(table, row)),
  )
  for (const hashes of inBatches(stale.map(({ hash }) => hash))) {
    await kysely.deleteFrom(INDEX).where('hash', 'in', hashes).execute()
  }
  await database.rows.insertLater(INDEX, [...missing.values()])
  return wanted.length
}

/** Brings up to date what the entries of other records say of these: their visibility, and their categories. */
export async function refreshEntriesTo(
  database: Database,
  table: Table,
  uids: readonly number[],
): Promise<void> {
  for (const batch of inBatches(uids)) await refreshVisibility(database, table, batch)
  const categories = database.schema.tables.get('sys_category')
  if (categories === undefined) return
  const affected = new Set<number>()
  for (const batch of inBatches(uids)) {
    for (const uid of await categoriesOf(database, table, batch)) affected.add(uid)
  }
  // The whole category, because its items are numbered.
  for (const batch of inBatches([...affected])) await replaceEntries(database, categories, batch)
}

/** Removes the entries of a table's records that are gone for good. */
export async function removeOrphans({ kysely }: Database, table: Table): Promise<void> {
  const uids = kysely.selectFrom(table.name).select('uid')
  await kysely.deleteFrom(INDEX).where('tablename', '=', table.name).where('recuid', 'not in', uids).execute()
}

function isOurs(table: Table, { field, flexpointer, softref_key }: Row): boolean {
  if (table.name === 'sys_category' && field === ITEMS_FIELD) return true
  const column = table.columns.get(String(field))
  if (column === undefined || flexpointer || !OWN_SOFT_KEYS.includes(String(softref_key))) return false
  return isRelation(column) || hasSoftReferences(column)
}

async function refreshVisibility(database: Database, table: Table, uids: readonly number[]): Promise<void> {
  if (!database.schema.table(INDEX).columns.has('ref_hidden')) return
  const alike = new Map<string, number[]>()
  for (const [uid, row] of await readRecords(database, table, uids)) {
    const values = JSON.stringify(visibilityOf(table, row, 'ref_'))
    alike.set(values, [...(alike.get(values) ?? []), uid])
  }
  for (const [values, ref_uid] of alike) {
    const entries = matching({ ref_table: table.name, ref_uid, softref_key: '' })
    await database.kysely.updateTable(INDEX).set(JSON.parse(values)).where(entries).execute()
  }
}

/** The categories that the records have, or had when they were last indexed. */
async function categoriesOf({ kysely }: Database, table: Table, uids: readonly number[]): Promise<number[]> {
  const present = kysely
    .selectFrom(CATEGORY_LINKS)
    .select('uid_local as uid')
    .where(matching({ tablenames: table.name, uid_foreign: uids }))
  const former = kysely
    .selectFrom(INDEX)
    .select('recuid as uid')
    .where(matching({ ref_table: table.name, ref_uid: uids, tablename: 'sys_category', field: ITEMS_FIELD }))
  return (await present.union(former).execute()).map(({ uid }) => Number(uid))
}
