import { eager, type Work } from '../../../base/waiting/index.ts'
import { holdsUids, relatedTable, type Table } from '../../database/index.ts'
import type { ContentObjectRenderer, Row } from '../contract/index.ts'
import { uidsIn } from './uids.ts'

const LINKED_TABLES: Readonly<Record<string, string>> = { page: 'pages', file: 'sys_file' }
const RECORD_LINK = /t3:\/\/(page|file)\?uid=(\d+)/g

/**
 * Loads, in one query, the records of `target` that the current row and the rows loaded with it refer to. The rows of
 * enclosing renderers count too, as a link is often built by a renderer without a record of its own.
 */
export const preloadReferences = eager(function* (cObj: ContentObjectRenderer, target: string): Work<void> {
  const { request } = cObj
  const byTarget = request.local(addReferences, () => new Map<string, Set<Row>>())
  const scanned = byTarget.get(target) ?? new Set()
  byTarget.set(target, scanned)
  const uids: number[] = []
  for (let at: ContentObjectRenderer | undefined = cObj; at; at = at.parent) {
    if (scanned.has(at.data)) continue
    const table = request.site.database.schema.tables.get(at.table)
    for (const row of [at.data, ...request.records.batchOf(at.data)]) {
      if (!scanned.has(row)) addReferences(uids, row, table, target)
      scanned.add(row)
    }
  }
  yield* request.records.load(target, uids)
})

function addReferences(uids: number[], row: Row, table: Table | undefined, target: string): void {
  for (const field in row) {
    const value = row[field]
    if (value) for (const uid of referencesIn(field, value, table, target)) uids.push(uid)
  }
}

function referencesIn(field: string, value: unknown, table: Table | undefined, target: string): number[] {
  const column = table?.columns.get(field)
  if (column && holdsUids(column)) {
    return relatedTable(column) === target ? uidsIn(String(value).replaceAll(`${target}_`, '')) : []
  }
  if (typeof value !== 'string') return []
  if (target === 'pages' && /^\d/.test(value) && (column?.type === 'link' || field.endsWith('link'))) {
    return [Number.parseInt(value, 10)]
  }
  if (!value.includes('t3://')) return []
  return [...value.matchAll(RECORD_LINK)]
    .filter(([, type = '']) => LINKED_TABLES[type] === target)
    .map(([, , uid]) => Number(uid))
}
