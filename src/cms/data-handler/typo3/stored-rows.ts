import { decodeBinaryText, withBinaryValues } from '../../database/index.ts'
import type { Table } from '../records/table.ts'
import type { Fields } from '../types.ts'

/** The `t3ver_state` of a draft that deletes its record. TYPO3 would take one with the deleted mark for discarded. */
const DELETES = 2

/** The values as they go into the table. */
export function asStored(table: Table, values: Fields): Fields {
  if (table.typo3 === undefined) return values
  const { deleted } = table
  return withBinaryValues(
    table,
    deleted && values.t3ver_state === DELETES ? { ...values, [deleted]: 0 } : values,
  )
}

/** A copy of the row as DataHandler sees it. It may have been remembered as `asStored` gave it. */
export function fromStored({ typo3, deleted }: Table, row: Readonly<Fields>): Fields {
  const copy = { ...row }
  if (typo3 === undefined) return copy
  decodeBinaryText([copy], typo3.binary)
  if (deleted && copy.t3ver_state === DELETES) copy[deleted] = 1
  return copy
}
