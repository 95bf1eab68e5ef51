import type { Database, Lookup } from '../../database/index.ts'
import { recordTables, type Table } from './table.ts'

export const MM_TABLE = 'sys_category_record_mm'

/** How the rows around a table's records are found. */
interface Lookups {
  readonly rowsByUid: Lookup
  /** The drafts of all workspaces, by the uid of their live record. */
  readonly draftsByOriginal: Lookup
  /** In the live workspace. */
  readonly lowestSortingByPage: Lookup
  readonly linksByRow: (field: string) => Lookup
}

const made = new WeakMap<Table, Lookups>()

/** The same objects each time, which the batch recognises without comparing them. */
export function lookupsOf(table: Table): Lookups {
  const lookups = made.get(table) ?? makeLookups(table)
  made.set(table, lookups)
  return lookups
}

function makeLookups({ name, deleted, versioned, sortby = 'uid', categoryFields }: Table): Lookups {
  const isLive = { ...(deleted && { [deleted]: 0 }), ...(versioned && { t3ver_wsid: 0 }) }
  const linksIn = (fieldname: string): Lookup => ({
    table: MM_TABLE,
    by: 'uid_foreign',
    where: { tablenames: name, fieldname },
    fields: ['uid_local', 'sorting_foreign'],
  })
  const links = new Map(categoryFields.map((field) => [field, linksIn(field)]))
  return {
    rowsByUid: { table: name, by: 'uid' },
    draftsByOriginal: { table: name, by: 't3ver_oid', fields: ['uid'] },
    lowestSortingByPage: { table: name, by: 'pid', where: isLive, lowest: sortby },
    linksByRow: (field) => links.get(field) ?? linksIn(field),
  }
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
  await rows.find(lookupsOf(table).rowsByUid, uids)
  if (table.versioned) await rows.find(lookupsOf(table).draftsByOriginal, uids)
  for (const field of table.categoryFields) await rows.find(lookupsOf(table).linksByRow(field), uids)
  await rows.find(lookupsOf(pages).rowsByUid, pids)
  if (table.sortby) await rows.find(lookupsOf(table).lowestSortingByPage, pids)
}
