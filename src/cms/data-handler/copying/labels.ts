import { storageOf } from '../../database/index.ts'
import type { Records } from '../records/records.ts'
import type { Table } from '../records/table.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { freeNumberAfter } from '../writing/free-number.ts'

/** The label for a copy on page `pid`: numbered as `prependAtCopy` says, if a record there has it. */
export async function labelOfCopy(
  records: Records,
  table: Table,
  source: StoredRecord,
  pid: number,
): Promise<Fields> {
  const { label: field, prependAtCopy: pattern } = table.ctrl
  const label = field && source[field]
  if (!field || !pattern || typeof label !== 'string') return {}
  const isTaken = async (text: string): Promise<boolean> =>
    (await records.select(table, { pid, [field]: text }, { limit: 1 })).length > 0

  const digits = label.match(/\d+/g)?.at(-1) ?? ''
  const suffixOf = (number: number | string): string => ` ${pattern.replace('%s', String(number))}`
  const plain = label.endsWith(suffixOf(digits)) ? label.slice(0, -suffixOf(digits).length) : label
  if (!(await isTaken(plain))) return { [field]: plain }
  if (!pattern.includes('%s')) return { [field]: fit(table, field, plain, suffixOf('')) }
  const numbered = (number: number): string => fit(table, field, plain, suffixOf(number))
  return { [field]: numbered(await freeNumberAfter(0, (number) => isTaken(numbered(number)))) }
}

/** Text that we lengthened ourselves, cut so that it fits its column together with `suffix`. */
export function fit(table: Table, field: string, text: string, suffix = ''): string {
  const column = table.columns.get(field)
  const max = column && storageOf(column).length
  return max === undefined
    ? text + suffix
    : [...text].slice(0, Math.max(0, max - suffix.length)).join('') + suffix
}
