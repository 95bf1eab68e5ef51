import type { SchemaChange } from '../../cms/database/index.ts'
import type { Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withNewOrOldDatabase } from '../open-database.ts'
import { withProgress } from '../progress.ts'
import { count } from '../wording.ts'

const SENTENCES: Record<SchemaChange['type'], (table: string, columns: string) => string> = {
  create: (table) => `Created the table ${table}.`,
  add: (table, columns) => `Added to ${table}: ${columns}.`,
  widen: (table, columns) => `Widened in ${table}: ${columns}.`,
  index: (table, columns) => `Indexed ${table} by ${columns}.`,
}

export async function run(invocation: Invocation): Promise<0> {
  await withNewOrOldDatabase(invocation, await loadConfig(invocation), async (database) => {
    const changes: SchemaChange[] = []
    await withProgress(invocation.stderr, 'Migrating', (showProgress) =>
      database.migrateReporting((change) => {
        changes.push(change)
        showProgress(`${change.type === 'create' ? 'create' : 'alter'} table "${change.table}"`)
      }),
    )
    const lines = [
      ...describe(changes),
      `The database is up to date: ${count(database.schema.tables.size, 'table')}.`,
    ]
    invocation.stdout.write(`${lines.join('\n')}\n`)
  })
  return 0
}

/** The columns that a table has gained, or had widened, share a line. */
function describe(changes: readonly SchemaChange[]): string[] {
  const lines = new Map<unknown, SchemaChange>()
  for (const change of changes) {
    const key = change.type === 'index' ? change : `${change.type} ${change.table}`
    lines.set(key, { ...change, columns: [...(lines.get(key)?.columns ?? []), ...change.columns] })
  }
  return [...lines.values()].map(({ type, table, columns }) => SENTENCES[type](table, columns.join(', ')))
}
