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

type Fields = Readonly<Record<string, unknown>>
/** The names of each table's columns. */
export type Columns = Readonly<Record<string, readonly string[]>>

/** All that an import has stored, as a line for each row, without times and random IDs. */
export async function storedState(
  database: Database,
  compared: Columns = {},
): Promise<Record<string, string[]>> {
  const lines: Record<string, string[]> = {}
  for (const [table, order] of Object.entries(ORDERS)) {
    const rows = await database
      .getConnectionForTable(table)
      .executeQuery(`SELECT * FROM ${table} ORDER BY ${order}`)
    // The uids of bookkeeping only give the order.
    const ignored = table.startsWith('sync_') || table === 'sys_history' ? [...TIMES, 'uid'] : TIMES
    lines[table] = rows.fetchAllAssociative().map((row) => {
      const stored = table === 'sys_history' ? { ...row, history_data: historyOf(row, compared) } : row
      const fields = Object.entries(only(compared[table], stored)).filter(
        ([field]) => !ignored.includes(field),
      )
      return withoutRandomIds(JSON.stringify(fields.sort(([a], [b]) => (a < b ? -1 : 1))))
    })
  }
  return lines
}

/** The columns of the tables that have rows. */
export async function columnsOf(database: Database): Promise<Columns> {
  const columns: Record<string, string[]> = {}
  for (const table of Object.keys(ORDERS)) {
    const rows = await database.getConnectionForTable(table).executeQuery(`SELECT * FROM ${table} LIMIT 1`)
    for (const row of rows.fetchAllAssociative()) columns[table] = Object.keys(row)
  }
  return columns
}

/** The fields with these names, or all of them. */
export function only(names: readonly string[] | undefined, fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => names?.includes(name) ?? true))
}

function historyOf({ tablename, history_data }: Fields, compared: Columns): unknown {
  return JSON.parse(String(history_data) || 'null', (key, value) =>
    key === 'oldRecord' || key === 'newRecord' ? only(compared[String(tablename)], value) : value,
  )
}

export function withoutRandomIds(text: string): string {
  return text.replace(/NEW[\da-f]{32}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g, 'random')
}
