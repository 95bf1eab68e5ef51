import { CATEGORY_LINKS, type Database, linkFieldsOf, type Table } from '../../../database/index.ts'
import { inBatches } from '../../records/batches.ts'
import { matching } from '../../records/records.ts'
import { isDeleted } from '../../records/table.ts'
import { ITEMS_FIELD } from '../category-references.ts'
import { findReferences } from '../find-references.ts'
import { type Row, workspaceOf } from '../reference.ts'
import { type Entry, visibilityOf } from './entry.ts'
import { softReferencesOf } from './soft-references.ts'

/** The table with the relations that TYPO3 sees in it. To us, a record's groups and a file's storage are plain values. */
export function asIndexed(table: Table): Table {
  const columns = new Map(table.columns)
  const { fe_group } = table.ctrl.enablecolumns ?? {}
  if (fe_group) columns.set(fe_group, { type: 'group', allowed: 'fe_groups' })
  if (table.name === 'sys_file') columns.set('storage', { type: 'group', allowed: 'sys_file_storage' })
  return { ...table, columns }
}

/** What TYPO3's index holds for these rows, none of which is deleted. */
export async function findEntries(
  database: Database,
  table: Table,
  rows: ReadonlyMap<number, Row>,
): Promise<Entry[]> {
  if (rows.size === 0) return []
  const { schema } = database
  const uids = [...rows.keys()]
  const isCategory = table.name === 'sys_category'
  const references = (await findReferences(database, table, uids)).filter(
    ({ softref_key, field }) => softref_key === '' && !(isCategory && field === ITEMS_FIELD),
  )
  const items = isCategory ? await itemsOf(database, rows) : []
  const targets = await readTargets(database, [...references, ...items])
  const targetOf = ({ ref_table, ref_uid }: Entry): Row | undefined => targets.get(ref_table)?.get(ref_uid)
  const relations = [
    ...(await withOppositeSides(database, table, references, uids)),
    ...items
      .filter(targetOf)
      .map((item) => ({ ...item, workspace: item.workspace || workspaceOf(targetOf(item) ?? {}) })),
  ]
  const entries = [
    ...numbered(relations).map((entry) => ({
      ...entry,
      ...visibilityOf(schema.tables.get(entry.ref_table), targetOf(entry), 'ref_'),
    })),
    ...[...rows.values()]
      .flatMap((row) => softReferencesOf(schema, table, row))
      .map((entry) => ({ ...entry, ...visibilityOf(undefined, undefined, 'ref_') })),
  ]
  return entries.map((entry) => ({ ...entry, ...visibilityOf(table, rows.get(entry.recuid), '') }))
}

/** The rows that are there and not deleted, by uid. Without `fields`, only what says when they show. */
export async function readRecords(
  { kysely }: Database,
  table: Table,
  uids: readonly number[],
  fields: readonly string[] = [],
): Promise<Map<number, Row>> {
  const { delete: deleted, enablecolumns = {} } = table.ctrl
  const wanted = new Set([
    'uid',
    't3ver_wsid',
    't3ver_state',
    deleted,
    ...Object.values(enablecolumns),
    ...fields,
  ])
  const query = kysely
    .selectFrom(table.name)
    .select([...table.columns.keys()].filter((field) => wanted.has(field)))
  const records = new Map<number, Row>()
  for (const batch of inBatches(uids)) {
    for (const row of await query.where('uid', 'in', batch).execute()) {
      if (!isDeleted(table, row)) records.set(Number(row.uid), row)
    }
  }
  return records
}

async function readTargets(
  database: Database,
  entries: readonly Entry[],
): Promise<Map<string, Map<number, Row>>> {
  const targets = new Map<string, Map<number, Row>>()
  for (const name of new Set(entries.map(({ ref_table }) => ref_table))) {
    const table = database.schema.tables.get(name)
    const uids = new Set(entries.filter(({ ref_table }) => ref_table === name).map(({ ref_uid }) => ref_uid))
    if (table?.columns.has('uid')) targets.set(name, await readRecords(database, table, [...uids]))
  }
  return targets
}

/** The records of any table and field that have these categories. */
async function itemsOf({ kysely }: Database, categories: ReadonlyMap<number, Row>): Promise<Entry[]> {
  const query = kysely.selectFrom(CATEGORY_LINKS).selectAll().orderBy('tablenames').orderBy('fieldname')
  return (await query.where('uid_local', 'in', [...categories.keys()]).execute()).map((link) => ({
    tablename: 'sys_category',
    recuid: Number(link.uid_local),
    field: ITEMS_FIELD,
    sorting: Number(link.sorting),
    softref_key: '',
    workspace: workspaceOf(categories.get(Number(link.uid_local)) ?? {}),
    ref_table: String(link.tablenames),
    ref_uid: Number(link.uid_foreign),
    ref_field: link.fieldname,
    ref_sorting: link.sorting_foreign,
  }))
}

/** Where the other side of an `MM` relation has a field too, TYPO3 reads that field's list from the same entries. */
async function withOppositeSides(
  { kysely, schema }: Database,
  table: Table,
  entries: readonly Entry[],
  uids: readonly number[],
): Promise<Entry[]> {
  const sides = new Map<string, Row>()
  for (const { field, own, opposite, linkTable, match } of linkFieldsOf(table, schema.tables)) {
    if (own !== 'uid_local' || opposite === undefined) continue
    const links = kysely
      .selectFrom(linkTable)
      .selectAll()
      .where(matching({ ...match, uid_local: uids }))
    for (const { uid_local, uid_foreign, sorting_foreign } of await links.execute()) {
      sides.set(`${field} ${uid_local} ${uid_foreign}`, {
        ref_field: opposite,
        ref_sorting: sorting_foreign ?? 0,
      })
    }
  }
  return entries.map((entry) => ({
    ...entry,
    ...sides.get(`${entry.field} ${entry.recuid} ${entry.ref_uid}`),
  }))
}

/** TYPO3 counts the items of each field from 0. */
function numbered(entries: Entry[]): Entry[] {
  const counts = new Map<string, number>()
  return entries
    .sort((a, b) => a.sorting - b.sorting || a.ref_uid - b.ref_uid)
    .map((entry) => {
      const list = `${entry.recuid} ${entry.field} ${entry.workspace}`
      const sorting = counts.get(list) ?? 0
      counts.set(list, sorting + 1)
      return { ...entry, sorting }
    })
}
