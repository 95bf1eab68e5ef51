import { type Records, rowUid } from '../records/records.ts'
import { originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'

const INTERVAL = 256
/** The distance at which records are put into a gap. Halving would use up any gap after a few records. */
const STEP = 16
/** Beyond this many neighbours, one statement that shifts them all is cheaper than spreading them out. */
const MOST_SPREAD = 64
const WIDE_GAP = 2 ** 20

/** The top of a page, or the place after a record on it. */
export interface Position {
  readonly pid: number
  readonly after?: StoredRecord | undefined
}

/**
 * The `pid` and sorting value for a position. Values may fall below zero, so the top is always free; elsewhere a
 * full gap moves only as many neighbours as it takes to find room.
 */
export async function placeAt(run: Run, table: Table, { pid, after }: Position): Promise<Fields> {
  const { sortby } = table
  if (sortby === undefined) return { pid }
  if (after) return { pid, [sortby]: await sortingAfter(run, table, sortby, after) }
  const lowest = await run.records.lowestSorting(table, sortby, pid)
  return { pid, [sortby]: lowest === undefined ? INTERVAL : lowest - INTERVAL }
}

/** A page's translation shares its sorting. Any other follows the translation of the nearest original above. */
export async function placeTranslation(
  run: Run,
  table: Table,
  original: StoredRecord,
  language: number,
): Promise<Fields> {
  const { sortby, translation } = table
  const { pid } = original
  if (sortby === undefined || translation === undefined) return { pid }
  if (table.name === 'pages') return { pid, [sortby]: original[sortby] }

  for (let limit = 1; ; limit *= 8) {
    const above = await run.records.select(
      table,
      { pid, [translation.language]: 0 },
      {
        filter: (builder) => builder(sortby, '<', original[sortby]),
        direction: 'desc',
        limit,
      },
    )
    const translations = await run.records.translationsOf(table, above, language)
    const byOriginal = new Map(translations.map((record) => [originalOf(table, record), record]))
    const after = above.map(({ uid }) => byOriginal.get(uid)).find((record) => record?.pid === pid)
    if (after || above.length < limit) return placeAt(run, table, { pid, after: after ?? original })
  }
}

async function sortingAfter(run: Run, table: Table, sortby: string, anchor: StoredRecord): Promise<number> {
  const low = Number(anchor[sortby])
  const [next] = await followers(run.records, table, sortby, anchor, 1)
  if (next === undefined) return low + INTERVAL
  const high =
    Number(next[sortby]) - low > 1 ? Number(next[sortby]) : await makeRoom(run, table, sortby, anchor)
  const step = Math.min(STEP, Math.floor((high - low) / 2))
  // The rest of the gap stays where the next record will probably go: beside the younger neighbour.
  return next.uid > anchor.uid ? high - step : low + step
}

/** Spreads out the fewest followers that have room among them, and returns the new value of the first. */
async function makeRoom(run: Run, table: Table, sortby: string, anchor: StoredRecord): Promise<number> {
  const low = Number(anchor[sortby])
  for (let count = 4; count <= MOST_SPREAD; count *= 4) {
    const records = await followers(run.records, table, sortby, anchor, count + 1)
    const bound = records[count]
    const span = bound ? Number(bound[sortby]) - low : 2 * INTERVAL * count
    if (span < 2 * STEP * count) continue

    const start = low + Math.floor(span / 2)
    const distance = Math.floor(span / 2 / count)
    for (const [index, record] of records.slice(0, count).entries()) {
      const sharing = table.name === 'pages' ? await run.records.translationsOf(table, [record]) : []
      for (const { uid } of [record, ...sharing])
        await run.store.update(table, uid, { [sortby]: start + index * distance })
    }
    return start
  }
  await shiftFollowers(run.records, table, sortby, anchor)
  return low + WIDE_GAP
}

/** The rows of all workspaces shift alike, so no order changes anywhere. */
async function shiftFollowers(
  records: Records,
  table: Table,
  sortby: string,
  anchor: StoredRecord,
): Promise<void> {
  await records.sql
    .updateTable(table.name)
    .set((builder) => ({ [sortby]: builder(sortby, '+', WIDE_GAP) }))
    .where('pid', '=', anchor.pid)
    .where((builder) => {
      const isLaterTie = builder.and([
        builder(sortby, '=', anchor[sortby]),
        builder('uid', '>', rowUid(anchor)),
        ...(table.versioned ? [builder('t3ver_oid', '!=', anchor.uid)] : []),
        ...(table.name === 'pages' ? [builder('l10n_parent', '!=', anchor.uid)] : []),
      ])
      return builder.or([builder(sortby, '>', anchor[sortby]), isLaterTie])
    })
    .execute()
}

function followers(
  records: Records,
  table: Table,
  sortby: string,
  anchor: StoredRecord,
  limit: number,
): Promise<StoredRecord[]> {
  const isPageTranslation = table.name === 'pages' && originalOf(table, anchor) !== 0
  const skipsTranslations = table.name === 'pages' && !isPageTranslation
  return records.select(
    table,
    { pid: anchor.pid },
    {
      filter: (builder) =>
        builder.and([
          builder(sortby, '>=', anchor[sortby]),
          builder.or([builder(sortby, '>', anchor[sortby]), builder('uid', '>', rowUid(anchor))]),
          ...(skipsTranslations ? [builder('l10n_parent', '<', 1)] : []),
        ]),
      limit,
    },
  )
}
