import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import type { Table } from '../schema/index.ts'

/** Throws for the first of `fields` that the table does not have. */
export function requireFields(table: Table, fields: Iterable<string>): void {
  for (const field of fields) {
    if (table.columns.has(field)) continue
    const hint = didYouMean(field, table.columns.keys()) || ' Add it to the definition of the table.'
    const message = `The table "${table.name}" has no field "${field}".${hint}`
    throw new UsageError(9080, message, { table: table.name, field })
  }
}
