import type { Database, LinkField, Lookup, Schema } from '../../database/index.ts'
import { recordTables, type Table } from './table.ts'

/** How the rows around a table's records are found. */
interface Lookups {
  readonly rowsByUid: Lookup
  /** The drafts of all workspaces, by the uid of their live record. */
  readonly draftsByOriginal: Lookup
  /** In the live workspace. */
  readonly lowestSortingByPage: Lookup
  /** The uids of live records that are not deleted. */
  readonly liveUidsBy: (field: string) => Lookup
  /** Only `t3ver_oid` and `t3ver_wsid`. */
  readonly versionsByUid: Lookup
}

const made = new WeakMap<Table, Lookups>()

/** The same objects each time, which the batch recognises without comparing them. */
export function lookupsOf(table: Table): Lookups {
  const lookups = made.get(table) ?? makeLookups(table)
  made.set(table, lookups)
  return lookups
}

function makeLookups({ name, deleted, versioned, sortby = 'uid' }: Table): Lookups {
  const isLive = { ...(deleted && { [deleted]: 0 }), ...(versioned && { t3ver_wsid: 0 }) }
  return {
    rowsByUid: { table: name, by: 'uid' },
    draftsByOriginal: { table: name, by: 't3ver_oid', fields: ['uid'] },
    lowestSortingByPage: { table: name, by: 'pid', where: isLive, lowest: sortby },
    liveUidsBy: (by) => ({ table: name, by, where: isLive, fields: ['uid'], orderBy: 'uid' }),
    versionsByUid: { table: name, by: 'uid', fields: ['t3ver_oid', 't3ver_wsid'] },
  }
}

const madeForLinks = new WeakMap<LinkField, Lookup>()

/** Finds the links of a field by the row that has them, with all that it takes to write them again. */
export function linksByRow(schema: Schema, link: LinkField): Lookup {
  const known = madeForLinks.get(link)
  if (known) return known
  const fields = [...schema.table(link.linkTable).columns]
    .filter(([field, { type }]) => field !== link.own && type !== 'identity')
    .map(([field]) => field)
  const lookup = { table: link.linkTable, by: link.own, where: link.match, fields }
  madeForLinks.set(link, lookup)
  return lookup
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
  for (const link of table.links) await rows.find(linksByRow(schema, link), uids)
  await rows.find(lookupsOf(pages).rowsByUid, pids)
  if (table.sortby) await rows.find(lookupsOf(table).lowestSortingByPage, pids)
}
