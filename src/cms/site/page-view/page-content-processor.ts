import { toInt } from '../../../languages/php/index.ts'
import { pageCacheTag } from '../../data-handler/index.ts'
import type { DataProcessor, Row, SiteRequest } from '../contract/index.ts'
import { transformRecords } from '../record-objects/index.ts'
import { pageLayoutOf } from '../records/index.ts'
import { findPageLayout } from './page-layout.ts'
import { contentPageOf } from './page-variable.ts'

/** What a column shows of the content of its page and of those above it, which come nearest first. */
const SLIDE_MODES = new Map<unknown, (levels: Row[][]) => Row[]>([
  ['slide', (levels) => levels.find((rows) => rows.length > 0) ?? []],
  ['collect', (levels) => levels.toReversed().flat()],
  ['collectReverse', (levels) => levels.flat()],
])

/** Gives the columns of the page's backend layout, each with its `records`. */
export const pageContentProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, processedData) {
    const { request } = cObj
    const layout = await findPageLayout(cObj)
    const chosen = pageLayoutOf(request.rootline)
    if (layout === undefined && chosen !== 'none') {
      cObj.warn(`page-content finds no backend layout "${chosen}". Define it in page TSconfig.`, conf)
    }
    const columns = [...(layout?.contentAreas ?? [])]
    const sliding = columns.filter(([, { slideMode }]) => SLIDE_MODES.has(slideMode))
    const page = await contentPageOf(request)
    const above = sliding.length > 0 ? await pagesAbove(request, page) : []
    const rows = await findContent(request, [
      { pids: [page], colPos: columns.map(([, column]) => toInt(column.colPos)) },
      { pids: above, colPos: sliding.map(([, column]) => toInt(column.colPos)) },
    ])

    const byColumn = await groupByColumn(request, rows)
    const content = new Map<string, Row>()
    for (const [identifier, column] of columns) {
      const inColumn = byColumn.get(toInt(column.colPos)) ?? []
      const levels = [page, ...above].map((uid) => inColumn.filter(({ pid }) => toInt(pid) === uid))
      const shown = SLIDE_MODES.get(column.slideMode)?.(levels) ?? levels[0] ?? []
      content.set(identifier, { ...column, records: await transformRecords(cObj, 'tt_content', shown) })
    }
    return { ...processedData, [await cObj.value(conf, 'as', 'content')]: Object.fromEntries(content) }
  },
}

/** A translation stands where its original does. That is loaded already. */
async function groupByColumn({ records }: SiteRequest, rows: readonly Row[]): Promise<Map<number, Row[]>> {
  const columns = new Map<number, Row[]>()
  for (const row of rows) {
    const original = row._LOCALIZED_UID
      ? await records.get('tt_content', toInt(row.uid), { overlay: false })
      : row
    const colPos = toInt(original?.colPos)
    const column = columns.get(colPos) ?? []
    column.push(row)
    columns.set(colPos, column)
  }
  return columns
}

/** Nearest first. */
async function pagesAbove({ records }: SiteRequest, uid: number): Promise<number[]> {
  return (await records.rootline(uid))
    .slice(0, -1)
    .map((page) => toInt(page.uid))
    .reverse()
}

/** One query for all columns and pages. */
async function findContent(
  { records }: SiteRequest,
  places: readonly { pids: number[]; colPos: number[] }[],
): Promise<Row[]> {
  const wanted = places.filter(({ pids, colPos }) => pids.length > 0 && colPos.length > 0)
  if (wanted.length === 0) return []
  return records.find(
    'tt_content',
    (query) => {
      const expr = query.expr()
      const conditions = wanted.map(({ pids, colPos }) =>
        expr.and(
          expr.in('pid', query.createNamedParameter(pids)),
          expr.in('colPos', query.createNamedParameter(colPos)),
        ),
      )
      query
        .where(expr.or(...conditions))
        .orderBy('sorting')
        .addOrderBy('uid')
    },
    { tags: wanted.flatMap(({ pids }) => pids.map(pageCacheTag)) },
  )
}
