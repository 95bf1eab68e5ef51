import type { ChildField } from '../../database/index.ts'
import type { Run } from '../run/run.ts'
import type { StoredRecord } from '../types.ts'
import { homePageOf } from './page-tree.ts'
import type { Selection } from './records.ts'
import { languageOf, originalOf, type Table } from './table.ts'

export interface TableRecord {
  readonly table: Table
  readonly record: StoredRecord
}

/** The inline children of one field, in their order. */
export function childrenIn(
  run: Run,
  relation: ChildField,
  uid: number,
  selection: Selection = {},
): Promise<StoredRecord[]> {
  const where = { ...relation.match, [relation.parentField]: uid }
  return run.records.select(run.table(relation.table), where, {
    ...selection,
    orderBy: relation.sortby ?? 'uid',
  })
}

export async function childrenOf(
  run: Run,
  table: Table,
  uid: number,
  selection: Selection = {},
): Promise<TableRecord[]> {
  const groups: TableRecord[][] = []
  for (const relation of table.children) {
    groups.push(inTable(run.table(relation.table), await childrenIn(run, relation, uid, selection)))
  }
  return groups.flat()
}

/** The record that holds this one as an inline child. */
export function parentOf(
  run: Run,
  table: Table,
  record: StoredRecord,
): { table: Table; uid: number; relation: ChildField } | undefined {
  for (const parent of run.tables.values()) {
    const relation = parent.children.find(
      ({ table: childTable, parentField, match }) =>
        childTable === table.name &&
        record[parentField] &&
        Object.entries(match).every(([field, value]) => record[field] === value),
    )
    if (relation) return { table: parent, uid: Number(record[relation.parentField]), relation }
  }
  return undefined
}

/** What cannot be without the record: inline children, translations, and what lies on a page (in its language). */
export async function dependentsOf(
  run: Run,
  { table, record }: TableRecord,
  selection: Selection = {},
): Promise<TableRecord[]> {
  const groups = [await childrenOf(run, table, record.uid, selection)]
  if (table.name === 'pages') {
    const pid = homePageOf(table, record)
    const isTranslation = originalOf(table, record) !== 0
    for (const other of run.tables.values()) {
      if (isTranslation && (other === table || other.translation === undefined)) continue
      const language =
        isTranslation && other.translation ? { [other.translation.language]: languageOf(table, record) } : {}
      groups.push(inTable(other, await run.records.select(other, { pid, ...language }, selection)))
    }
  }
  if (table.translation) {
    const where = { [table.translation.original]: record.uid }
    groups.push(inTable(table, await run.records.select(table, where, { ...selection, orderBy: 'uid' })))
  }
  return groups.flat()
}

function inTable(table: Table, records: readonly StoredRecord[]): TableRecord[] {
  return records.map((record) => ({ table, record }))
}
