import { eager, type Work } from '../../../base/waiting/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import { wrap } from '../std-wrap/index.ts'

/** A row with the name of its table. */
export interface TableRow {
  readonly table: string
  readonly row: Row
}

/**
 * Renders each row with the content object at `keyOf(table)`, or else with the top-level object that is named as the
 * table. A record is left out inside itself, which would never end.
 */
export const renderRows = eager(function* (
  cObj: ContentObjectRenderer,
  rows: readonly TableRow[],
  conf: Config,
  keyOf: (table: string) => string,
): Work<string> {
  let html = ''
  let number = 0
  for (const { table, row } of rows) {
    if (isBeingRendered(cObj, { table, row })) continue
    const key = keyOf(table)
    const child = cObj.child(row, table)
    child.parentRecordNumber = ++number
    html += yield* child.eager.render(valueOf(conf, key) || `< ${table}`, childrenOf(conf, key))
  }
  return html
})

/** The `wrap` and `stdWrap` that CONTENT and RECORDS end with. */
export async function wrapRows(cObj: ContentObjectRenderer, html: string, conf: Config): Promise<string> {
  return cObj.stdWrap(wrap(html, await cObj.value(conf, 'wrap')), childrenOf(conf, 'stdWrap'))
}

function isBeingRendered(cObj: ContentObjectRenderer, { table, row }: TableRow): boolean {
  if (row.uid === undefined || table === 'pages') return false
  const isHere = cObj.table === table && cObj.data.uid === row.uid
  return isHere || (cObj.parent !== undefined && isBeingRendered(cObj.parent, { table, row }))
}
