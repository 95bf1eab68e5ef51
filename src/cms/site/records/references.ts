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
  const uids: number[][] = []
  for (let at: ContentObjectRenderer | undefined = cObj; at; at = at.parent) {
    if (scanned.has(at.data)) continue
    const table = request.site.database.schema.tables.get(at.table)
    for (const row of [at.data, ...request.records.batchOf(at.data)]) {
      if (!scanned.has(row)) addReferences(uids, row, table, target)
      scanned.add(row)
    }
  }
  yield* request.records.load(target, uids.flat())
})

function addReferences(uids: number[][], row: Row, table: Table | undefined, target: string): void {
  for (const field in row) {
    const value = row[field]
    const column = value ? table?.columns.get(field) : undefined
    if (column && holdsUids(column)) {
      if (relatedTable(column) === target) uids.push(uidsIn(String(value).replaceAll(`${target}_`, '')))
    } else if (typeof value === 'string' && value !== '') {
      const isLink = target === 'pages' && (column?.type === 'link' || field.endsWith('link'))
      if (isLink && /^\d/.test(value)) uids.push([Number.parseInt(value, 10)])
      else if (value.includes('t3://')) uids.push(linkedIn(value, target))
    }
  }
}

function linkedIn(value: string, target: string): number[] {
  return [...value.matchAll(RECORD_LINK)]
    .filter(([, type = '']) => LINKED_TABLES[type] === target)
    .map(([, , uid]) => Number(uid))
}
