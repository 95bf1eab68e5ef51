import {
  type Column,
  type Database,
  holdsUids,
  relatedTable,
  type Schema,
  type Table,
} from '../../database/index.ts'
import { isDeleted } from '../records/table.ts'
import { referencesOfCategories } from './category-references.ts'
import { referencesToChildren } from './child-references.ts'
import { referencesInLinks } from './link-references.ts'
import { linkTargets, linkTargetsInText } from './link-targets.ts'
import { isUid, type Reference, type Row, type Target, workspaceOf } from './reference.ts'

/** All that one batch of records refers to. A deleted record refers to nothing. */
export async function findReferences(
  database: Database,
  table: Table,
  uids: readonly number[],
): Promise<Reference[]> {
  const isNeeded = ([field, column]: [string, Column]): boolean =>
    ['uid', 't3ver_wsid', table.ctrl.delete].includes(field) || targetFinder(column) !== undefined
  const fields = [...table.columns].filter(isNeeded).map(([field]) => field)
  const stored = await database.kysely
    .selectFrom(table.name)
    .select(fields)
    .where('uid', 'in', uids)
    .execute()
  const rows = stored.filter((row) => !isDeleted(table, row))
  if (rows.length === 0) return []
  const found: Reference[][] = []
  for (const [field, column] of table.columns) {
    found.push(referencesInValues(database.schema, table, field, column, rows))
    await database.pause()
  }
  found.push(await referencesToChildren(database, table, rows))
  found.push(await referencesInLinks(database, table, rows))
  if (table.name === 'sys_category') found.push(await referencesOfCategories(database, uids))
  return found.flat()
}

function referencesInValues(
  schema: Schema,
  table: Table,
  field: string,
  column: Column,
  rows: Row[],
): Reference[] {
  const findTargets = targetFinder(column)
  if (!findTargets) return []
  return rows.flatMap((row) =>
    findTargets(String(row[field] ?? ''), schema).map((target, sorting) => ({
      tablename: table.name,
      recuid: Number(row.uid),
      field,
      sorting,
      softref_key: holdsUids(column) ? '' : 'typolink',
      workspace: workspaceOf(row),
      ref_table: target.table,
      ref_uid: target.uid,
    })),
  )
}

function targetFinder(column: Column): ((value: string, schema: Schema) => Target[]) | undefined {
  if (column.type === 'link') return linkTargets
  if (holdsUids(column)) return (list) => listTargets(list, relatedTable(column))
  if (column.type === 'input' && column.softref) return linkTargetsInText
  if (column.type === 'text' && (column.softref || column.richtext)) return linkTargetsInText
  return undefined
}

/** Lists that come from TYPO3 may write an item as `tt_content_5`. */
function listTargets(list: string, table: string): Target[] {
  const uids = list.split(',').map((item) => Number(item.replace(`${table}_`, '')))
  return uids.filter(isUid).map((uid) => ({ table, uid }))
}
