import { CATEGORY_LINKS, type Database, type Table } from '../../database/index.ts'
import { draftsAmong, storedLinks } from '../records/read-links.ts'
import { Records } from '../records/records.ts'
import { recordTables } from '../records/table.ts'
import { type Reference, type Row, workspaceOf } from './reference.ts'

/** What the `MM` fields of the rows list. As in TYPO3, a link is a reference of its local side only. */
export async function referencesInLinks(
  database: Database,
  table: Table,
  rows: readonly Row[],
): Promise<Reference[]> {
  const tables = recordTables(database.schema)
  const workspaces = new Map(rows.map((row) => [Number(row.uid), workspaceOf(row)]))
  const found: Reference[] = []
  for (const link of tables.get(table.name)?.links ?? []) {
    if (link.own !== 'uid_local' || link.linkTable === CATEGORY_LINKS) continue
    const stored = await storedLinks(database, link, [...workspaces.keys()])
    const others = link.opposite ? tables.get(link.table) : undefined
    const linked = stored.map((row) => Number(row.uid_foreign))
    const drafts = others && (await draftsAmong(new Records(database, 0), others, linked))
    for (const { uid_local, uid_foreign, sorting } of stored) {
      if (drafts?.get(Number(uid_foreign))?.t3ver_oid) continue
      found.push({
        tablename: table.name,
        recuid: Number(uid_local),
        field: link.field,
        sorting: Number(sorting),
        softref_key: '',
        workspace: workspaces.get(Number(uid_local)) ?? 0,
        ref_table: link.table,
        ref_uid: Number(uid_foreign),
      })
    }
  }
  return found
}
