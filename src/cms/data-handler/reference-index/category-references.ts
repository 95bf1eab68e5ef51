import { CATEGORY_LINKS, type Database, isLinked, type Table } from '../../database/index.ts'
import { type Reference, workspaceOf } from './reference.ts'

/** As in TYPO3, a category refers to its records, under this name, and not the other way round. */
export const ITEMS_FIELD = 'items'

export function hasCategories(table: Table): boolean {
  return [...table.columns.values()].some(
    (column) =>
      isLinked(column) &&
      (column.type === 'category' || (column.MM === CATEGORY_LINKS && column.MM_opposite_field)),
  )
}

/** The references from these categories to the records of any table. */
export async function referencesOfCategories(
  database: Database,
  uids: readonly number[],
): Promise<Reference[]> {
  const found: Reference[][] = []
  for (const table of database.schema.tables.values()) {
    if (hasCategories(table)) found.push(await readCategoryLinks(database, table, 'uid_local', uids))
  }
  return found.flat()
}

/** The references from any category to these records. */
export function referencesToItems(
  database: Database,
  table: Table,
  uids: readonly number[],
): Promise<Reference[]> {
  return readCategoryLinks(database, table, 'uid_foreign', uids)
}

async function readCategoryLinks(
  { kysely }: Database,
  table: Table,
  side: 'uid_local' | 'uid_foreign',
  uids: readonly number[],
): Promise<Reference[]> {
  let query = kysely
    .selectFrom('sys_category_record_mm as link')
    .innerJoin('sys_category as category', 'category.uid', 'link.uid_local')
    .innerJoin(`${table.name} as item`, 'item.uid', 'link.uid_foreign')
    .select(['link.uid_local', 'link.uid_foreign', 'link.sorting'])
    .where(`link.${side}`, 'in', uids)
    .where('link.tablenames', '=', table.name)
    .where('category.deleted', '=', 0)
  if (table.ctrl.delete) query = query.where(`item.${table.ctrl.delete}`, '=', 0)
  if (table.ctrl.versioningWS) query = query.select('item.t3ver_wsid')
  return (await query.execute()).map((link) => ({
    tablename: 'sys_category',
    recuid: Number(link.uid_local),
    field: ITEMS_FIELD,
    sorting: Number(link.sorting),
    softref_key: '',
    workspace: workspaceOf(link),
    ref_table: table.name,
    ref_uid: Number(link.uid_foreign),
  }))
}
