import { randomUUID } from 'node:crypto'
import { type ChildField, mostItemsOf, type RelationColumn } from '../../database/index.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { childrenIn } from '../records/dependents.ts'
import type { Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import { deleteRecord } from './delete-record.ts'
import { setLinks } from './set-links.ts'

/** The uids and NEW ids in a relation's value: a list, a comma list, or one of them. */
export function itemsOf(column: RelationColumn, value: unknown, subject: Subject): string[] {
  const given: unknown[] = typeof value === 'string' ? value.split(',') : [value ?? []].flat()
  const details = { ...subject, reason: 'invalid' } as const
  if (!given.every((item) => typeof item === 'string' || typeof item === 'number')) {
    throw new DataHandlerError(
      9470,
      'A relation takes uids and NEW ids, as a list or separated by commas.',
      details,
    )
  }
  const items = [...new Set(given.map((item) => String(item).trim()))].filter(
    (item) => item !== '' && item !== '0',
  )
  if (column.required && items.length === 0) {
    throw new DataHandlerError(9471, 'The relation is required. Give at least one record.', details)
  }
  const most = mostItemsOf(column)
  if (items.length > most) {
    throw new DataHandlerError(
      9472,
      `The relation takes at most ${most} records, not ${items.length}.`,
      details,
    )
  }
  return items
}

/** As in TYPO3, an item may carry its table's name: `tt_content_7`. */
export function uidsOf(run: Run, table: string, items: readonly string[], subject: Subject): number[] {
  const withoutTable = (item: string): string =>
    item.startsWith(`${table}_`) ? item.slice(table.length + 1) : item
  return [...new Set(items.map((item) => run.uidOf(withoutTable(item), table, subject)))]
}

/** Writes a relation that is stored outside the record: links or inline children. */
export async function writeRelation(
  run: Run,
  { table, uid, field }: { table: Table; uid: number; field: string },
  items: readonly string[],
  subject: Subject,
): Promise<void> {
  const relation = table.children.find((child) => child.field === field)
  if (relation)
    await attachChildren(run, table, uid, relation, uidsOf(run, relation.table, items, subject), subject)
  const link = table.links.find((one) => one.field === field)
  if (link) await setLinks(run, { table, link, uid }, uidsOf(run, link.table, items, subject))
}

/** As in TYPO3, a child that the list leaves out stays attached until it is deleted. */
async function attachChildren(
  run: Run,
  table: Table,
  uid: number,
  relation: ChildField,
  children: readonly number[],
  subject: Subject,
): Promise<void> {
  const { field, match, parentField, sortby } = relation
  const childTable = run.table(relation.table)
  const attached = async (): Promise<string> =>
    String((await childrenIn(run, relation, uid)).map((child) => child.uid))
  const old = await attached()
  let count = 0
  for (const childUid of children) {
    if (await dropIfWrongFileType(run, { table, field }, childUid, subject)) continue
    count++
    const child = await run.records.existing(childTable, childUid, { subject })
    await run.access.checkRecord(childTable, child)
    const place = sortby ? { [sortby]: count } : {}
    await run.store.change(childTable, child, { ...match, [parentField]: uid, ...place })
  }
  const record = await run.store.update(table, uid, { [field]: count })
  const now = await attached()
  if (now !== old)
    await run.store.noteRelation(table, await run.store.writable(table, record), { field, old, now })
}

/** As in TYPO3, a reference in a file field that does not take its file is deleted. Tells whether it was. */
export async function dropIfWrongFileType(
  run: Run,
  { table, field }: { table: Table; field: string },
  uid: number,
  subject: Subject,
): Promise<boolean> {
  const column = table.columns.get(field)
  if (column?.type !== 'file') return false
  const references = run.table('sys_file_reference')
  const reference = await run.records.existing(references, uid, { subject, withDeleted: true })
  const file = await run.records.existing(run.table('sys_file'), Number(reference.uid_local), { subject })
  if (column.allowed?.includes(String(file.extension).toLowerCase()) !== false) return false
  await deleteRecord(run, references, uid, randomUUID())
  return true
}
