import type { Database, Lookup, Table } from '../database/index.ts'

/** What a remote ID stands for. */
export interface Mapping {
  readonly table: string
  readonly uid: number
  readonly hash: string
  /** There is none if the record was deleted some other way, such as with its page. */
  readonly record: MappedRecord | undefined
}

/** As much of a record as it takes to put others on it or beside it. `sorting` is 0 in a table without `sortby`. */
export interface MappedRecord {
  readonly uid: number
  readonly pid: number
  readonly sorting: number
}

const MAPPINGS: Lookup = { table: 'sync_mapping', by: 'remote_id', fields: ['tablename', 'recuid', 'hash'] }

/** The batch recognises the same object without comparing it. */
const recordLookups = new WeakMap<Table, Lookup>()

/** The mappings by remote ID. A look ahead is `lenient`: it leaves a table that the schema has lost to the operation. */
export async function findMappings(
  database: Database,
  remoteIds: readonly string[],
  { lenient = false } = {},
): Promise<Map<string, Mapping>> {
  const mappings = new Map<string, Mapping>()
  if (remoteIds.length === 0) return mappings
  const rows = await database.rows.find(MAPPINGS, remoteIds)
  for (const table of new Set(rows.map((row) => String(row.tablename)))) {
    if (lenient && !database.schema.tables.has(table)) continue
    const own = rows.filter((row) => row.tablename === table)
    const uids = own.map((row) => Number(row.recuid))
    const records = await findRecords(database, database.schema.table(table), uids)
    for (const row of own) {
      const uid = Number(row.recuid)
      mappings.set(String(row.remote_id), { table, uid, hash: String(row.hash), record: records.get(uid) })
    }
  }
  return mappings
}

/** The record, unless it is deleted. */
export async function findRecord(
  database: Database,
  table: string,
  uid: number,
): Promise<MappedRecord | undefined> {
  return (await findRecords(database, database.schema.table(table), [Number(uid)])).get(Number(uid))
}

async function findRecords(
  database: Database,
  table: Table,
  uids: readonly number[],
): Promise<Map<number, MappedRecord>> {
  const { sortby, delete: deleted } = table.ctrl
  const lookup = recordLookups.get(table) ?? {
    table: table.name,
    by: 'uid',
    fields: ['pid', ...(sortby ? [sortby] : []), ...(deleted ? [deleted] : [])],
  }
  recordLookups.set(table, lookup)
  const records = new Map<number, MappedRecord>()
  for (const row of await database.rows.find(lookup, uids)) {
    if (deleted && row[deleted] !== 0) continue
    const uid = Number(row.uid)
    records.set(uid, { uid, pid: Number(row.pid), sorting: sortby ? Number(row[sortby]) : 0 })
  }
  return records
}
