import { hash } from 'node:crypto'
import type { Table } from '../../../database/index.ts'
import type { Reference, Row } from '../reference.ts'

/** The index has this where a record has no end. */
const NEVER = 2 ** 31 - 1

/** A reference with what else TYPO3 notes of it. */
export type Entry = Reference & Row

const BLANK = { flexpointer: '', softref_id: '', ref_field: '', ref_sorting: 0, ref_string: '' }

/** When a record shows, under the names that the index has for its source or, with `ref_`, for its target. */
export function visibilityOf(table: Table | undefined, row: Row | undefined, prefix: '' | 'ref_'): Row {
  const { disabled, starttime, endtime } = table?.ctrl.enablecolumns ?? {}
  const value = (field: string | undefined): number => Math.max(0, Number((field && row?.[field]) || 0))
  return {
    [`${prefix}hidden`]: value(disabled),
    [`${prefix}starttime`]: Math.min(value(starttime), NEVER),
    [`${prefix}endtime`]: Math.min(value(endtime) || NEVER, NEVER),
    [`${prefix}t3ver_state`]: value('t3ver_state'),
  }
}

/** The entry as a row of `index`. Its hash is only a key: TYPO3 replaces the rows whose hash is not its own. */
export function rowOf(index: Table, entry: Entry): Row {
  const values: Row = { ...BLANK, ...entry }
  const fields = [...index.columns.keys()].filter((field) => field in values)
  const identity = fields
    .filter((field) => !/(?:hidden|time|t3ver_state)$/.test(field))
    .map((field) => values[field])
  const row = Object.fromEntries(fields.map((field) => [field, values[field]]))
  return index.columns.has('hash') ? { ...row, hash: hash('md5', JSON.stringify(identity)) } : row
}

/** Equal for rows that say the same, whoever has made up their hashes. */
export function meaningOf(row: Row, fields: readonly string[]): string {
  const { softref_id } = row
  const plain: Row = { ...row, hash: '', softref_id: String(softref_id).replace(/^[\da-f]{32}:/, '') }
  return JSON.stringify(fields.map((field) => plain[field]))
}
