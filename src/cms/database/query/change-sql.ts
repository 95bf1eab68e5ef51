import { UsageError } from '../../../base/errors/index.ts'
import type { Table } from '../schema/index.ts'
import { quoteName } from './identifiers.ts'
import { requireFields } from './known-fields.ts'

/** What a builder writes. */
export interface Change {
  readonly kind: 'insert' | 'update' | 'delete'
  readonly table: Table
}

/** The values and `where` are SQL. */
export function changeSql(
  { kind, table }: Change,
  values: ReadonlyMap<string, string>,
  where: string,
): string {
  const name = quoteName(table.name)
  const filter = where ? ` WHERE ${where}` : ''
  if (kind === 'delete') return `DELETE FROM ${name}${filter}`

  if (values.size === 0) {
    const message = `The ${kind} of "${table.name}" has no values. Give them with set() or values().`
    throw new UsageError(9081, message, { table: table.name })
  }
  requireFields(table, values.keys())
  if (kind === 'insert') {
    const fields = [...values.keys()].map(quoteName)
    return `INSERT INTO ${name} (${fields.join(', ')}) VALUES (${[...values.values()].join(', ')})`
  }
  const assignments = [...values].map(([field, value]) => `${quoteName(field)} = ${value}`)
  return `UPDATE ${name} SET ${assignments.join(', ')}${filter}`
}
