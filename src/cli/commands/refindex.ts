import { rebuildReferenceIndex } from '../../cms/data-handler/index.ts'
import type { Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withDatabase } from '../open-database.ts'
import { withProgress } from '../progress.ts'
import { count } from '../wording.ts'

export async function run(invocation: Invocation): Promise<0> {
  const { records, references } = await withDatabase(invocation, await loadConfig(invocation), (database) =>
    withProgress(invocation.stderr, 'Indexing', (report) =>
      rebuildReferenceIndex(database, {
        onProgress: ({ table, done, total }) => report(`${table}, ${done} of ${total}`),
      }),
    ),
  )
  invocation.stdout.write(`Indexed ${count(references, 'reference')} in ${count(records, 'record')}.\n`)
  return 0
}
