import type { Database } from '../../database/index.ts'
import { DataHandlerError } from '../data-handler-error.ts'
import { inBatches } from '../records/batches.ts'
import { asRecord, DRAFT, Records } from '../records/records.ts'
import { isDeleted, recordTables } from '../records/table.ts'
import type { Fields, StoredRecord } from '../types.ts'

/**
 * Live rows as they look in a workspace: changed ones replaced by their drafts, deleted ones left out. One query
 * for each 500 rows. A draft keeps the live `uid`; its categories are linked to `_ORIG_uid`.
 *
 * @example
 * const [page] = await overlayWorkspace(database, 'pages', [livePage], 1)
 */
export async function overlayWorkspace<Row extends { uid: number }>(
  database: Database,
  tableName: string,
  rows: readonly Row[],
  workspace: number,
): Promise<(Row & { _ORIG_uid?: number })[]> {
  await database.inspect()
  const table = recordTables(database.schema).get(database.schema.table(tableName).name)
  if (workspace === 0 || !table?.versioned) return [...rows]
  const records = new Records(database, workspace)
  const drafts = new Map<number, StoredRecord>()
  for (const uids of inBatches(rows.map(({ uid }) => uid))) {
    for (const row of await records.rows(tableName, { t3ver_oid: uids, t3ver_wsid: workspace })) {
      drafts.set(Number(row.t3ver_oid), asRecord(row))
    }
  }
  return rows.flatMap((row) => {
    const draft = drafts.get(row.uid)
    return draft && (draft.t3ver_state === DRAFT.deleted || isDeleted(table, draft))
      ? []
      : [{ ...row, ...draft }]
  })
}

/**
 * The records of a table in a workspace, in their order, with those that were created or moved there. Each field
 * of `where` equals its value, or one in its list. Deleted records are left out; hidden and timed ones are not.
 *
 * @example
 * await selectInWorkspace(database, 'tt_content', { pid: 2, colPos: [0, 1] }, 1)
 */
export async function selectInWorkspace(
  database: Database,
  tableName: string,
  where: Fields,
  workspace: number,
): Promise<StoredRecord[]> {
  await database.inspect()
  const table = recordTables(database.schema).get(tableName)
  if (table === undefined) {
    throw new DataHandlerError(9530, 'The schema has no such table of records.', {
      table: tableName,
      reason: 'unknown',
    })
  }
  const { uid, ...fields } = where
  const uids = [uid].flat()
  if (Object.values(where).some((value) => Array.isArray(value) && value.length === 0)) return []
  const records = new Records(database, workspace)
  if (uid === undefined || !table.versioned) return records.select(table, where)
  return records.select(table, fields, {
    filter: (builder) => builder.or([builder('t3ver_oid', 'in', uids), builder('uid', 'in', uids)]),
  })
}
