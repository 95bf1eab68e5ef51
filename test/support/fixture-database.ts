import { readFileSync } from 'node:fs'
import { createDatabase } from 'pagewright/database'

export const FIXTURE = JSON.parse(
  readFileSync(new URL('../conformance/cases/fixture/site.json', import.meta.url), 'utf8'),
)

/** The fixture of the cases that are whole TYPO3 projects. */
export const PROJECT_FIXTURE = JSON.parse(
  readFileSync(new URL('../conformance/cases/fixture-sites/base.json', import.meta.url), 'utf8'),
)

const migratedUrls = new Set()

/**
 * Runs `work` on a database that holds the fixture and `rows`, and nothing else. A row with a known uid changes
 * that record. A URL may be used again by one case after another, which saves migrating it.
 */
export async function withFixtureDatabase(
  { url = 'sqlite::memory:', rows = {}, base, now, ...options },
  work,
) {
  const database = createDatabase({ url, ...options, now: now === undefined ? undefined : () => now })
  try {
    if (!migratedUrls.has(url) || options.tables) await database.migrate()
    if (url !== 'sqlite::memory:') migratedUrls.add(url)
    await fillWithFixture(database, rows, base)
    return await work(database)
  } finally {
    await database.close()
  }
}

/** Replaces all that a migrated database holds with the fixture and `rows`. */
export async function fillWithFixture(database, rows = {}, base = FIXTURE.rows) {
  await database.transaction(async () => {
    for (const table of database.schema.tables.keys()) {
      const connection = database.getConnectionForTable(table)
      await connection.createQueryBuilder().delete(table).executeStatement()
      await connection.bulkInsert(table, merge(base[table], rows[table]))
    }
    for (const table of Object.keys(rows)) database.schema.table(table)
  })
}

function merge(fixtureRows = [], caseRows = []) {
  const rows = new Map()
  for (const row of [...fixtureRows, ...caseRows]) rows.set(row.uid ?? row, { ...rows.get(row.uid), ...row })
  return [...rows.values()]
}
