import type { Database } from '../../cms/database/index.ts'
import { createSite } from '../../cms/site/index.ts'
import {
  createRecordSync,
  type OperationResult,
  parseOperations,
  type RecordSync,
} from '../../cms/sync/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { CommandLineError, type Invocation } from '../command.ts'
import { type Config, loadConfig } from '../config.ts'
import { withDatabase } from '../open-database.ts'
import { withPagewright } from '../open-pagewright.ts'
import { choose } from '../parse-arguments.ts'
import { withProgress } from '../progress.ts'
import { readJson } from '../read-json.ts'
import { count } from '../wording.ts'

const METHODS = { create: 'POST', update: 'PUT', upsert: 'PATCH', delete: 'DELETE' } as const
const UNREACHED_CACHE =
  'No cache was flushed from here. A site finds the changes by itself. If another app caches these records in Redis, give --redis <url>.\n'

export async function run(invocation: Invocation): Promise<0> {
  const { positionals, flags, stdout, stderr } = invocation
  const [word, table, remoteId, language] = positionals
  const action = choose('action', word, Object.keys(METHODS) as (keyof typeof METHODS)[])
  // A delete in a shell loop must not swallow the loop's input.
  const needsBody = action !== 'delete' || remoteId === undefined
  const body = needsBody || flags.data || flags.file ? await readJson(invocation) : undefined
  if (needsBody && body === undefined) {
    throw new CommandLineError(4670, 'There is no JSON. Give --data or --file, or pipe it in.', {})
  }
  const operations = parseOperations(METHODS[action], { table, remoteId, language }, body)
  const config = await loadConfig(invocation)
  await withDatabase(invocation, config, (database) =>
    withPagewright(invocation, config, async (pagewright) => {
      const sync = createSync(config, database, pagewright)
      const label = `Syncing ${count(operations.length, 'record')}`
      const results = await withProgress(stderr, label, (report) =>
        sync.runWithProgress(operations, { admin: true }, (done) => report(`${done} done`)),
      )
      stdout.write(summarize(results))
      if (pagewright.cache.isInMemory && !config.sync?.site && !config.sync?.cache)
        stderr.write(UNREACHED_CACHE)
    }),
  )
  return 0
}

function createSync({ site, sync }: Config, database: Database, pagewright: Pagewright): RecordSync {
  const ownSite = sync?.site ?? (site && createSite({ ...site, database, pagewright }))
  return createRecordSync({ ...sync, site: ownSite, database, pagewright })
}

function summarize(results: readonly OperationResult[]): string {
  const totals = new Map<string, number>()
  for (const { outcome } of results) totals.set(outcome, (totals.get(outcome) ?? 0) + 1)
  const parts = [...totals].map(([outcome, total]) => `${total} ${outcome}`)
  return `${parts.join(', ') || 'Nothing to do'}.\n`
}
