import type { Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withDatabase } from '../open-database.ts'
import { withProgress } from '../progress.ts'
import { count } from '../wording.ts'

export async function run(invocation: Invocation): Promise<0> {
  await withDatabase(invocation, await loadConfig(invocation), async (database) => {
    await withProgress(invocation.stderr, 'Migrating', () => database.migrate())
    invocation.stdout.write(`The database is up to date: ${count(database.schema.tables.size, 'table')}.\n`)
  })
  return 0
}
