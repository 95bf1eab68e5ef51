import { type Fields, inBatches } from '../data-handler/index.ts'
import type { Database, Table } from '../database/index.ts'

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

/** The mappings by remote ID. Records of `likelyTable` come in the same statement; any other takes one more. */
export async function findMappings(
  database: Database,
  remoteIds: readonly string[],
  likelyTable: string,
): Promise<Map<string, Mapping>> {
  const definition = database.schema.table(likelyTable)
  const connection = database.getConnectionForTable(likelyTable)
  const sql = `
    SELECT known.remote_id, known.tablename, known.recuid, known.hash, ${columnsOf(definition)}
    FROM sync_mapping known
    LEFT JOIN {#${likelyTable}} item ON item.uid = known.recuid ${notDeleted(definition)}
    WHERE known.remote_id IN (:ids)`
  const mappings = new Map<string, Mapping>()
  for (const ids of inBatches(remoteIds)) {
    for (const row of await connection.executeQuery(sql, { ids })) {
      const table = String(row.tablename)
      const uid = Number(row.recuid)
      const record = table === likelyTable ? recordIn(row) : await findRecord(database, table, uid)
      mappings.set(String(row.remote_id), { table, uid, hash: String(row.hash), record })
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
  const definition = database.schema.table(table)
  const sql = `SELECT ${columnsOf(definition)} FROM {#${table}} item WHERE item.uid = ? ${notDeleted(definition)}`
  return recordIn((await database.getConnectionForTable(table).executeQuery(sql, [uid])).fetchAssociative())
}

function columnsOf({ ctrl }: Table): string {
  return `item.uid, item.pid, ${ctrl.sortby ? `item.{#${ctrl.sortby}}` : 0} AS sorting`
}

function notDeleted({ ctrl }: Table): string {
  return ctrl.delete ? `AND item.{#${ctrl.delete}} = 0` : ''
}

function recordIn(row: Fields | undefined): MappedRecord | undefined {
  return row?.uid ? { uid: Number(row.uid), pid: Number(row.pid), sorting: Number(row.sorting) } : undefined
}
