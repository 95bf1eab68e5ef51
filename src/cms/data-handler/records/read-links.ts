import type { Database, LinkField } from '../../database/index.ts'
import type { Fields } from '../types.ts'
import { inBatches } from './batches.ts'
import { linksByRow, lookupsOf } from './lookups.ts'
import { Records } from './records.ts'
import { recordTables, type Table } from './table.ts'

interface LinkQuery {
  readonly table: string
  readonly field: string
  readonly workspace: number
}

/**
 * The uids, in their order, that a category or `MM` field of each of the rows lists. A draft's row has links of its
 * own. The number of queries does not depend on the number of rows. Nothing is checked for visibility.
 */
export async function readLinks(
  database: Database,
  query: LinkQuery,
  rows: readonly number[],
): Promise<Map<number, number[]>> {
  const tables = recordTables(database.schema)
  const table = tables.get(query.table)
  const link = table?.links.find(({ field }) => field === query.field)
  const lists = new Map<number, number[]>(rows.map((uid) => [uid, []]))
  if (table === undefined || link === undefined) return lists
  for (const row of await storedLinks(database, link, [...lists.keys()])) {
    lists.get(Number(row[link.own]))?.push(Number(row[link.other]))
  }
  const others = tables.get(link.table)
  if (link.opposite && others?.versioned) {
    await applyWorkspace(new Records(database, query.workspace), table, others, lists)
  }
  for (const [uid, list] of lists) lists.set(uid, [...new Set(list)])
  return lists
}

/** The links of the rows as they are stored, in their order. */
export async function storedLinks(
  { rows, schema }: Database,
  link: LinkField,
  uids: readonly number[],
): Promise<Readonly<Fields>[]> {
  const { sortby, other } = link
  return (await rows.find(linksByRow(schema, link), uids)).sort(
    (a, b) => Number(a[sortby]) - Number(b[sortby]) || Number(a[other]) - Number(b[other]),
  )
}

/** The drafts among the rows of a table, by the uid of their row. */
export async function draftsAmong(
  { batched }: Records,
  table: Table,
  uids: readonly number[],
): Promise<Map<number, Readonly<Fields>>> {
  const rows = table.versioned ? await batched.find(lookupsOf(table).versionsByUid, [...new Set(uids)]) : []
  return new Map(rows.filter((row) => row.t3ver_wsid).map((row) => [Number(row.uid), row]))
}

/** Whether a link to this row belongs to a draft on its other side, and is no part of a list in the workspace. */
export function isLinkOfDraft(draft: Readonly<Fields> | undefined, workspace: number): boolean {
  return draft !== undefined && (Boolean(draft.t3ver_oid) || draft.t3ver_wsid !== workspace)
}

/** Both sides share their links, so those of the other side's drafts turn up too. In their workspace they decide. */
async function applyWorkspace(
  records: Records,
  table: Table,
  others: Table,
  lists: Map<number, number[]>,
): Promise<void> {
  const { workspace } = records
  const listed = [...new Set([...lists.values()].flat())]
  const drafts = await draftsAmong(records, others, listed)
  const ownDrafts = workspace === 0 ? undefined : await draftsAmong(records, table, [...lists.keys()])
  const replaced = new Set<number>()
  for (const uids of inBatches(workspace === 0 ? [] : listed)) {
    const rows = await records.rows(others.name, { t3ver_oid: uids, t3ver_wsid: workspace })
    for (const row of rows) replaced.add(Number(row.t3ver_oid))
  }
  for (const [uid, list] of lists) {
    const direct = list.filter((other) => !isLinkOfDraft(drafts.get(other), workspace))
    if (ownDrafts === undefined || ownDrafts.has(uid)) {
      lists.set(uid, direct)
      continue
    }
    const drafted = new Set(
      list.flatMap((other) => {
        const draft = drafts.get(other)
        return draft?.t3ver_wsid === workspace && draft.t3ver_oid ? Number(draft.t3ver_oid) : []
      }),
    )
    lists.set(uid, [...direct.filter((other) => !replaced.has(other) || drafted.has(other)), ...drafted])
  }
}
