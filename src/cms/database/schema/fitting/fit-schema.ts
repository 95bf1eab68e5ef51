import type { Column } from '../columns.ts'
import { Schema } from '../schema.ts'
import type { Table } from '../table.ts'
import { ADDED_TABLES, isAddedColumn } from '../tables/format-2.ts'
import { SHIPPED_TABLES } from '../tables/index.ts'
import type { Catalogue, FoundColumns } from './catalogue.ts'
import { fitTypo3Table } from './fit-typo3-table.ts'
import { isMadeByTypo3 } from './typo3-marks.ts'

/** The relation columns that are in use, by table and name. */
export type Relations = ReadonlyMap<string, ReadonlyMap<string, Column>>

export function isTypo3Database(schema: Schema, catalogue: Catalogue): boolean {
  return isMadeByTypo3((table, field) => !!catalogue.get(table)?.has(field) && !schema.isOwn(table, field))
}

/** The schema without what a database of ours lacks because it has not been migrated to format 2. */
export function fitOwnSchema(schema: Schema, catalogue: Catalogue): Schema {
  if (!catalogue.has('pages')) return schema
  const tables = new Map<string, Table>()
  for (const [name, table] of schema.tables) {
    const found = catalogue.get(name)
    if (isAddedTable(schema, name) && (found === undefined || isOtherTable(schema, table, found))) continue
    const isMissing = (field: string): boolean =>
      found?.has(field) === false && isAddedColumn(name, field) && !schema.isOwn(name, field)
    const columns = new Map([...table.columns].filter(([field]) => !isMissing(field)))
    tables.set(name, columns.size === table.columns.size ? table : { ...table, columns })
  }
  const isSame = [...schema.tables].every(([name, table]) => tables.get(name) === table)
  return isSame ? schema : new Schema(tables, { declared: schema })
}

/** Whether the app has made a table by other means, under a name that we ship since format 2. */
export function isOtherTable(schema: Schema, table: Table, found: FoundColumns): boolean {
  return isAddedTable(schema, table.name) && [...table.columns.keys()].some((field) => !found.has(field))
}

function isAddedTable(schema: Schema, name: string): boolean {
  return ADDED_TABLES.includes(name) && !schema.isOwn(name)
}

/** The tables of a database that TYPO3 has made, with those of its extensions. */
export function fitTypo3Schema(schema: Schema, catalogue: Catalogue, relations: Relations): Schema {
  const tables = new Map<string, Table>()
  for (const name of new Set([...schema.tables.keys(), ...catalogue.keys()])) {
    const declared = schema.tables.get(name)
    const found = catalogue.get(name)
    if (found === undefined) {
      // The statements of others will ask for migrate(). A table of records would fail each copy or delete of a page.
      if (declared && (declared.ctrl.internal || !Object.hasOwn(SHIPPED_TABLES, name)))
        tables.set(name, declared)
    } else if (!name.startsWith('pagewright_')) {
      const isOwn = (field: string): boolean => schema.isOwn(name, field)
      tables.set(
        name,
        fitTypo3Table(name, declared, found, { isOwn, relations: relations.get(name) ?? new Map() }),
      )
    }
  }
  return new Schema(tables, { declared: schema, isTypo3: true })
}
