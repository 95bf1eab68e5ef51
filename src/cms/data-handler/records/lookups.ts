import type { Database, Lookup } from '../../database/index.ts'
import { recordTables, type Table } from './table.ts'

export const MM_TABLE = 'sys_category_record_mm'

export function rowsByUid({ name }: Table): Lookup {
  return { table: name, by: 'uid' }
}

/** The drafts of all workspaces, by the uid of their live record. */
export function draftsByOriginal({ name }: Table): Lookup {
  return { table: name, by: 't3ver_oid', fields: ['uid'] }
}

export function linksByRow({ name }: Table, field: string): Lookup {
  const where = { tablenames: name, fieldname: field }
  return { table: MM_TABLE, by: 'uid_foreign', where, fields: ['uid_local', 'sorting_foreign'] }
}

/** In the live workspace. */
export function lowestSortingByPage({ name, deleted, versioned }: Table, sortby: string): Lookup {
  const where = { ...(deleted && { [deleted]: 0 }), ...(versioned && { t3ver_wsid: 0 }) }
  return { table: name, by: 'pid', where, lowest: sortby }
}

/**
 * Reads in a few statements what later runs of this transaction would read one by one: to change the records `uids`,
 * and to create records on the pages `pids`. It changes no result, and passes over a table that the runs will refuse.
 */
export async function readAhead(
  { rows, schema }: Database,
  tableName: string,
  { uids = [], pids = [] }: { uids?: readonly number[]; pids?: readonly number[] },
): Promise<void> {
  const table = recordTables(schema).get(tableName)
  const pages = recordTables(schema).get('pages')
  if (table === undefined || pages === undefined) return
  await rows.find(rowsByUid(table), uids)
  if (table.versioned) await rows.find(draftsByOriginal(table), uids)
  for (const field of table.categoryFields) await rows.find(linksByRow(table, field), uids)
  await rows.find(rowsByUid(pages), pids)
  if (table.sortby) await rows.find(lowestSortingByPage(table, table.sortby), pids)
}
