import { didYouMean } from '../../../base/errors/index.ts'
import {
  type Column,
  holdsUids,
  isRelation,
  type ListColumn,
  relatedTable,
  storageOf,
} from '../../database/index.ts'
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
export function checkFields(
  run: Run,
  table: Table,
  id: number | string,
  given: Fields,
  stored: Fields,
): CheckedFields {
  const values: Fields = {}
  const relations = new Map<string, readonly string[]>()
  for (const [field, value] of Object.entries(given)) {
    if (value === undefined || field === 'uid') continue
    const subject = { table: table.name, record: id, field }
    const column = writableColumn(run, table, field, subject)
    if (!isRelation(column)) {
      values[field] = checkedValue(column, resolveNewId(run, column, value), subject, stored[field])
      continue
    }
    const items = itemsOf(column, value, subject)
    const isReady = items.every((item) => !isNewId(item) || run.newRecords.has(item))
    if (holdsUids(column) && isReady) values[field] = listValue(run, column, items, subject)
    else relations.set(field, items)
  }
  return { values, relations }
}

export function checkedValue(column: Column, value: unknown, subject: Subject, stored?: unknown): unknown {
  const checked = checkValue(column, value, stored)
  if ('value' in checked) return checked.value
  throw new DataHandlerError(9480, `The value ${checked.problem}.`, { ...subject, reason: 'invalid' })
}

export function listValue(run: Run, column: ListColumn, items: readonly string[], subject: Subject): unknown {
  const table = relatedTable(column)
  if (column.type === 'group') {
    const uids = uidsOf(run, table, items, subject)
    return column.maxitems === 1 ? (uids[0] ?? 0) : uids.join(',')
  }
  // Beside records, a select offers its `items`, such as -1 for "all".
  const isOwnItem = (item: string): boolean => column.items?.some((own) => String(own) === item) === true
  const list = new Set(
    items.map((item) => (isOwnItem(item) ? item : String(uidsOf(run, table, [item], subject)))),
  )
  const { kind, length = Number.MAX_SAFE_INTEGER } = storageOf(column)
  const plain = kind === 'text' ? { max: length } : { default: 0 }
  return checkedValue({ type: 'passthrough', ...plain }, [...list].join(','), subject)
}

/** Plain integer columns such as `uid_foreign` and `l10n_source` hold uids too. */
function resolveNewId(run: Run, column: Column, value: unknown): unknown {
  const holdsUid = column.type === 'passthrough' && typeof column.default === 'number'
  return (holdsUid && typeof value === 'string' && run.newRecords.get(value)?.uid) || value
}

function writableColumn({ database }: Run, table: Table, field: string, subject: Subject): Column {
  const column = table.columns.get(field)
  if (column === undefined) {
    const hint =
      database.schema.adviceIfMissing(table.name, field) ||
      didYouMean(field, table.columns.keys()) ||
      ' Add it to the schema, or leave it out.'
    throw new DataHandlerError(9481, `There is no such field.${hint}`, { ...subject, reason: 'unknown' })
  }
  if (table.reserved.has(field)) {
    const problem =
      'This field cannot be set. Leave it out, or use a command: move, delete, undelete or publish.'
    throw new DataHandlerError(9482, problem, { ...subject, reason: 'invalid' })
  }
  return column
}
