import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import { checkDefinition, checkReferences } from './check-definition.ts'
import { checkLinks } from './check-relations.ts'
import type { TableDefinition, TableDefinitions } from './define-table.ts'
import { linkTablesOf } from './link-fields.ts'
import { systemColumns, systemIndexes } from './system-columns.ts'
import type { Table } from './table.ts'
import { ADDED_TABLES, isAddedColumn } from './tables/format-2.ts'
import { SHIPPED_TABLES } from './tables/index.ts'

/** @internal */
interface Origin {
  /** The app's own definitions. */
  readonly own?: readonly (readonly [string, TableDefinition])[]
  /** The schema that this one was fitted from, to what the database has. */
  readonly declared?: Schema
  readonly isTypo3?: boolean
}

/** The tables of a database. */
export class Schema {
  readonly tables: ReadonlyMap<string, Table>
  /** @internal Whether TYPO3 has made the database. */
  readonly isTypo3: boolean
  readonly #origin: Origin

  constructor(tables: ReadonlyMap<string, Table>)
  /** @internal */
  constructor(tables: ReadonlyMap<string, Table>, origin: Origin)
  constructor(tables: ReadonlyMap<string, Table>, origin: Origin = {}) {
    this.tables = tables
    this.isTypo3 = origin.isTypo3 === true
    this.#origin = origin
  }

  /** The table of that name. Use `tables.get()` where it may be missing. */
  table(name: string): Table {
    const table = this.tables.get(name)
    if (table) return table
    const hint =
      this.adviceIfMissing(name) || didYouMean(name, this.tables.keys()) || ' Describe it with defineTable().'
    throw new UsageError(9200, `The schema has no table "${name}".${hint}`, { table: name })
  }

  /** @internal Whether the app's own definitions name the table, or that column of it. */
  isOwn(table: string, field?: string): boolean {
    if (this.#origin.declared) return this.#origin.declared.isOwn(table, field)
    const names = ({ ctrl = {}, columns }: TableDefinition): boolean =>
      field === undefined ||
      Object.hasOwn(columns, field) ||
      systemColumns(table, { ...ctrl, internal: true }).some(([name]) => name === field)
    return this.#origin.own?.some(([name, definition]) => name === table && names(definition)) === true
  }

  /** @internal What to do about a table or column that we ship and the database lacks. For others it is empty. */
  adviceIfMissing(table: string, field?: string): string {
    const declared = this.#origin.declared?.tables.get(table)
    if (declared === undefined || (field !== undefined && !declared.columns.has(field))) return ''
    return this.isTypo3
      ? ' TYPO3\'s database lacks it. Install the extension that brings it, or declare it in the option "tables" and call migrate().'
      : ' The database lacks it. Call migrate() or run "pagewright migrate", and start again.'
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
  const own = additions.flatMap((tables) => Object.entries(tables ?? {}))
  for (const [name, definition] of own) checkDefinition(name, definition)
  for (const [name, definition] of own) {
    const shipped = definitions.get(name)
    if (ADDED_TABLES.includes(name)) definitions.delete(name)
    else if (shipped) definitions.set(name, withoutNamesakes(name, shipped, definition))
  }
  for (const [name, definition] of own) definitions.set(name, merge(definitions.get(name), definition))
  for (const [name, definition] of linkTablesOf(definitions)) {
    checkDefinition(name, definition)
    if (!definitions.has(name)) own.push([name, definition])
    definitions.set(name, definition)
  }
  const tables = new Map([...definitions].map(([name, definition]) => [name, complete(name, definition)]))
  for (const table of tables.values()) checkReferences(table, tables)
  checkLinks(tables)
  return new Schema(tables, { own })
}

/** An app's `tsconfig` is older than our `TSconfig`, and most databases take the two for one. */
function withoutNamesakes(table: string, shipped: TableDefinition, own: TableDefinition): TableDefinition {
  const taken = new Set(Object.keys(own.columns).map((field) => field.toLowerCase()))
  const isKept = ([field]: [string, unknown]): boolean =>
    !isAddedColumn(table, field) || !taken.has(field.toLowerCase())
  return { ...shipped, columns: Object.fromEntries(Object.entries(shipped.columns).filter(isKept)) }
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
