import type { Database } from 'pagewright/database'

/** The tables that an import writes, with the order of their rows. */
const ORDERS = {
  pages: 'uid',
  tt_content: 'uid',
  sys_category: 'uid',
  sys_history: 'uid',
  sys_category_record_mm: 'tablenames, uid_foreign, sorting_foreign',
  sys_refindex: 'tablename, recuid, field, ref_table, ref_uid, sorting',
  sync_mapping: 'remote_id',
  sync_relation: 'remote_id, field, sorting',
  sync_deferred: 'uid',
}
const TIMES = ['tstamp', 'crdate', 'touched']

/** All that an import has stored, as a line for each row, without times and random IDs. */
export async function storedState(database: Database): Promise<Record<string, string[]>> {
  const state: Record<string, string[]> = {}
  for (const [table, order] of Object.entries(ORDERS)) {
    const rows = await database
      .getConnectionForTable(table)
      .executeQuery(`SELECT * FROM ${table} ORDER BY ${order}`)
    // The uids of bookkeeping only give the order.
    const ignored = table.startsWith('sync_') || table === 'sys_history' ? [...TIMES, 'uid'] : TIMES
    state[table] = rows.fetchAllAssociative().map((row) => {
      const fields = Object.entries(row).filter(([field]) => !ignored.includes(field))
      return withoutRandomIds(JSON.stringify(fields.sort(([a], [b]) => (a < b ? -1 : 1))))
    })
  }
  return state
}

export function withoutRandomIds(text: string): string {
  return text.replace(/NEW[\da-f]{32}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g, 'random')
}
