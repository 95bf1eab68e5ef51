import { holdsUids, relatedTable, type Table } from '../../database/index.ts'
import type { ContentObjectRenderer, Row } from '../contract/index.ts'
import { uidsIn } from './uids.ts'

const LINKED_TABLES: Readonly<Record<string, string>> = { page: 'pages', file: 'sys_file' }
const RECORD_LINK = /t3:\/\/(page|file)\?uid=(\d+)/g

/**
 * Loads, in one query, the records of `target` that the current row and the rows loaded with it refer to. The rows of
 * enclosing renderers count too, as a link is often built by a renderer without a record of its own.
 */
export async function preloadReferences(cObj: ContentObjectRenderer, target: string): Promise<void> {
  const { request } = cObj
  const scanned = request.local(`records.scanned.${target}`, () => new WeakSet<Row>())
  const uids: number[][] = []
  for (let at: ContentObjectRenderer | undefined = cObj; at; at = at.parent) {
    if (scanned.has(at.data)) continue
    const table = request.site.database.schema.tables.get(at.table)
    for (const row of new Set([at.data, ...request.records.batchOf(at.data)])) {
      scanned.add(row)
      uids.push(referencesOf(row, table, target))
    }
  }
  await request.records.preload(target, uids.flat())
}

function referencesOf(row: Row, table: Table | undefined, target: string): number[] {
  return Object.entries(row).flatMap(([field, value]) => {
    if (!value) return []
    const column = table?.columns.get(field)
    if (column && holdsUids(column)) {
      return relatedTable(column) === target ? uidsIn(String(value).replaceAll(`${target}_`, '')) : []
    }
    if (typeof value !== 'string') return []
    if (target === 'pages' && /^\d/.test(value) && (column?.type === 'link' || field.endsWith('link'))) {
      return [Number.parseInt(value, 10)]
    }
    return [...value.matchAll(RECORD_LINK)]
      .filter(([, type = '']) => LINKED_TABLES[type] === target)
      .map(([, , uid]) => Number(uid))
  })
}
