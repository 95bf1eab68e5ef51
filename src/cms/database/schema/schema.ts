import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import { checkDefinition, checkReferences } from './check-definition.ts'
import type { TableDefinition, TableDefinitions } from './define-table.ts'
import { systemColumns, systemIndexes } from './system-columns.ts'
import type { Table } from './table.ts'
import { SHIPPED_TABLES } from './tables/index.ts'

/** The tables of a database. */
export class Schema {
  readonly tables: ReadonlyMap<string, Table>

  constructor(tables: ReadonlyMap<string, Table>) {
    this.tables = tables
  }

  /** The table of that name. Use `tables.get()` where it may be missing. */
  table(name: string): Table {
    const table = this.tables.get(name)
    if (table) return table
    const hint = didYouMean(name, this.tables.keys()) || ' Describe it with defineTable().'
    throw new UsageError(9200, `The schema has no table "${name}".${hint}`, { table: name })
  }
}

/**
 * The shipped tables and yours. A definition under the name of an earlier one adds to it.
 *
 * @example
 * createSchema({ news, pages: { columns: { teaser: { type: 'text' } } } })
 */
export function createSchema(...additions: (TableDefinitions | undefined)[]): Schema {
  const definitions = new Map<string, TableDefinition>(Object.entries(SHIPPED_TABLES))
  for (const [name, definition] of additions.flatMap((tables) => Object.entries(tables ?? {}))) {
    checkDefinition(name, definition)
    definitions.set(name, merge(definitions.get(name), definition))
  }
  const tables = new Map([...definitions].map(([name, definition]) => [name, complete(name, definition)]))
  for (const table of tables.values()) checkReferences(table, tables)
  return new Schema(tables)
}

function merge(base: TableDefinition | undefined, addition: TableDefinition): TableDefinition {
  // Adding one enable column must not switch off the others, which would show hidden records.
  const enablecolumns = { ...base?.ctrl?.enablecolumns, ...addition.ctrl?.enablecolumns }
  return {
    ctrl: { ...base?.ctrl, ...addition.ctrl, enablecolumns },
    columns: { ...base?.columns, ...addition.columns },
    indexes: [...(base?.indexes ?? []), ...(addition.indexes ?? [])],
  }
}

function complete(name: string, { ctrl = {}, columns: own, indexes = [] }: TableDefinition): Table {
  const columns = new Map([...systemColumns(name, ctrl), ...Object.entries(own)])
  return { name, ctrl, columns, indexes: [...systemIndexes(ctrl, columns), ...indexes] }
}
