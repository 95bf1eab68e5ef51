import { didYouMean } from '../../../base/errors/index.ts'
import { type Column, type GroupColumn, isRelation } from '../../database/index.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { isNewId } from '../records/ids.ts'
import type { Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields } from '../types.ts'
import { checkValue } from '../values/index.ts'
import { itemsOf, uidsOf } from './relations.ts'

export interface CheckedFields {
  /** What goes into the row. */
  readonly values: Fields
  /** The items of relations that have to wait until every record of the map exists, by field. */
  readonly relations: ReadonlyMap<string, readonly string[]>
}

/** Turns the fields that a user gave for record `id` into what is stored. A field that is `undefined` is left out, and so is `uid`. */
export function checkFields(run: Run, table: Table, id: number | string, given: Fields): CheckedFields {
  const values: Fields = {}
  const relations = new Map<string, readonly string[]>()
  for (const [field, value] of Object.entries(given)) {
    if (value === undefined || field === 'uid') continue
    const subject = { table: table.name, record: id, field }
    const column = writableColumn(table, field, subject)
    if (!isRelation(column)) {
      values[field] = checkedValue(column, resolveNewId(run, column, value), subject)
      continue
    }
    const items = itemsOf(column, value, subject)
    const isReady = items.every((item) => !isNewId(item) || run.newRecords.has(item))
    if (column.type === 'group' && isReady) values[field] = groupValue(run, column, items, subject)
    else relations.set(field, items)
  }
  return { values, relations }
}

export function checkedValue(column: Column, value: unknown, subject: Subject): unknown {
  const checked = checkValue(column, value)
  if ('value' in checked) return checked.value
  throw new DataHandlerError(9480, `The value ${checked.problem}.`, { ...subject, reason: 'invalid' })
}

export function groupValue(
  run: Run,
  column: GroupColumn,
  items: readonly string[],
  subject: Subject,
): number | string {
  const uids = uidsOf(run, column.allowed, items, subject)
  return column.maxitems === 1 ? (uids[0] ?? 0) : uids.join(',')
}

/** Plain integer columns such as `uid_foreign` and `l10n_source` hold uids too. */
function resolveNewId(run: Run, column: Column, value: unknown): unknown {
  const holdsUid = column.type === 'passthrough' && typeof column.default === 'number'
  return (holdsUid && typeof value === 'string' && run.newRecords.get(value)?.uid) || value
}

function writableColumn(table: Table, field: string, subject: Subject): Column {
  const column = table.columns.get(field)
  if (column === undefined) {
    const hint = didYouMean(field, table.columns.keys()) || ' Add it to the schema, or leave it out.'
    throw new DataHandlerError(9481, `There is no such field.${hint}`, { ...subject, reason: 'unknown' })
  }
  if (table.reserved.has(field)) {
    const problem =
      'This field cannot be set. Leave it out, or use a command: move, delete, undelete or publish.'
    throw new DataHandlerError(9482, problem, { ...subject, reason: 'invalid' })
  }
  return column
}
