import type { Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withDatabase } from '../open-database.ts'
import { withProgress } from '../progress.ts'
import { count } from '../wording.ts'

/** The start of a statement that changes the schema, up to the first name. */
const CHANGE = /^\s*(?:create|alter) [a-z ]+["`][^"`]+["`]/i

export async function run(invocation: Invocation): Promise<0> {
  await withDatabase(invocation, await loadConfig(invocation), async (database) => {
    await withProgress(invocation.stderr, 'Migrating', (report) => {
      const stop = database.onQuery(({ sql }) => {
        const [change] = CHANGE.exec(sql) ?? []
        if (change) report(change.trim())
      })
      return database.migrate().finally(stop)
    })
    invocation.stdout.write(`The database is up to date: ${count(database.schema.tables.size, 'table')}.\n`)
  })
  return 0
}
