import { sql } from 'kysely'
import { catalogueOf, type FoundColumns } from '../fitting/catalogue.ts'
import { isOtherTable, isTypo3Database } from '../fitting/fit-schema.ts'
import type { Schema } from '../schema.ts'
import type { Table } from '../table.ts'
import { isAddedColumn } from '../tables/format-2.ts'
import { type Migration, migrateTable } from './migrate-table.ts'

/** Only in a database of TYPO3's: the tables that we have made there, and so may change. */
const MADE_TABLES: Table = {
  name: 'pagewright_tables',
  ctrl: { internal: true },
  columns: new Map([['name', { type: 'passthrough', max: 64 }]]),
  indexes: [],
}

export async function migrateTables(migration: Migration, schema: Schema): Promise<void> {
  const catalogue = catalogueOf(await migration.editor.readColumns(migration.session))
  const made = isTypo3Database(schema, catalogue) ? await readMadeTables(migration) : undefined
  for (const table of schema.tables.values()) {
    const found = catalogue.get(table.name)
    const isNotOurs = made !== undefined && !made.has(table.name)
    if (found === undefined) {
      // First, since MariaDB commits each change, and a table that we have made must never pass for TYPO3's.
      if (isNotOurs) await noteMadeTable(migration, table.name)
      await migrateTable(migration, table)
    } else if (isNotOurs) {
      const additions = missingColumnsOfApp(schema, table, found)
      if (additions.columns.size > 0) await migrateTable(migration, additions)
    } else if (!isOtherTable(schema, table, found)) {
      await migrateTable(migration, withoutOlderNamesakes(schema, table, found))
    }
  }
}

/** All that we add to a table of TYPO3's: the columns that the app declares. */
function missingColumnsOfApp(schema: Schema, table: Table, found: FoundColumns): Table {
  const isWanted = (field: string): boolean => schema.isOwn(table.name, field) && !found.has(field)
  return withColumns({ ...table, indexes: [] }, isWanted)
}

/** A column that was there before we shipped its name stays as it is, whatever its type or case. */
function withoutOlderNamesakes(schema: Schema, table: Table, found: FoundColumns): Table {
  const present = new Set([...found.keys()].map((field) => field.toLowerCase()))
  const isOlder = (field: string): boolean =>
    isAddedColumn(table.name, field) && !schema.isOwn(table.name, field) && present.has(field.toLowerCase())
  return withColumns(table, (field) => !isOlder(field))
}

function withColumns(table: Table, isWanted: (field: string) => boolean): Table {
  return { ...table, columns: new Map([...table.columns].filter(([field]) => isWanted(field))) }
}

async function readMadeTables(migration: Migration): Promise<Set<string>> {
  await migrateTable(migration, MADE_TABLES)
  const { rows } = await sql<{ name: string }>`select name from ${sql.id(MADE_TABLES.name)}`.execute(
    migration.session,
  )
  return new Set(rows.map(({ name }) => name))
}

async function noteMadeTable({ session }: Migration, name: string): Promise<void> {
  await sql`insert into ${sql.id(MADE_TABLES.name)} (name) values (${name})`.execute(session)
}
