import type { Database } from '../../cms/database/index.ts'
import { createSite } from '../../cms/site/index.ts'
import { createRecordSync, parseOperations, type RecordSync } from '../../cms/sync/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { CommandLineError, type Invocation } from '../command.ts'
import { type Config, loadConfig } from '../config.ts'
import { withDatabase } from '../open-database.ts'
import { withPagewright } from '../open-pagewright.ts'
import { choose } from '../parse-arguments.ts'
import { withProgress } from '../progress.ts'
import { attachFiles, readBody } from '../read-body.ts'
import { notesOn, totalsOf } from '../sync-report.ts'
import { count } from '../wording.ts'

const METHODS = { create: 'POST', update: 'PUT', upsert: 'PATCH', delete: 'DELETE' } as const
type Action = keyof typeof METHODS

const UNREACHED_CACHE =
  'No cache was flushed from here. A site finds the changes by itself. If another app caches these records in Redis, give --redis <url>.\n'

export async function run(invocation: Invocation): Promise<0> {
  const actions = [...(Object.keys(METHODS) as Action[]), 'adopt' as const]
  const action = choose('action', invocation.positionals[0], actions)
  await (action === 'adopt' ? adopt(invocation) : write(action, invocation))
  return 0
}

async function write(action: Action, invocation: Invocation): Promise<void> {
  const { positionals, flags, stdout, stderr } = invocation
  const [, table, remoteId, language] = positionals
  // A delete in a shell loop must not swallow the loop's input.
  const needsBody = action !== 'delete' || remoteId === undefined
  const body = needsBody || flags.data || flags.file ? await readBody(invocation) : undefined
  if (needsBody && body === undefined) {
    throw new CommandLineError(4670, 'There is no JSON. Give --data or --file, or pipe it in.', {})
  }
  await attachFiles(body, invocation)
  const operations = parseOperations(METHODS[action], { table, remoteId, language }, body)
  await withSync(invocation, async (sync, { config, database, pagewright }) => {
    const label = `Syncing ${count(operations.length, 'record')}`
    const results = await withProgress(stderr, label, (report) =>
      sync.runWithProgress(operations, { admin: true }, (done) => report(`${done} done`)),
    )
    stdout.write(totalsOf(results))
    stderr.write(await notesOn(results, sync, database))
    const knowsCache = config.site || config.sync?.site || config.sync?.cache
    if (pagewright.cache.isInMemory && !knowsCache) stderr.write(UNREACHED_CACHE)
  })
}

async function adopt(invocation: Invocation): Promise<void> {
  const [, table = '', remoteId = '', uid = ''] = invocation.positionals
  if (!/^\d+$/.test(uid)) {
    throw new CommandLineError(
      4671,
      'Name the table, the remote ID and the uid: pagewright sync adopt pages home 1',
      {},
    )
  }
  await withSync(invocation, ({ mappings }) => mappings.add(remoteId, table, Number(uid)))
  invocation.stdout.write(`"${remoteId}" now stands for ${table}:${uid}.\n`)
}

async function withSync(
  invocation: Invocation,
  work: (
    sync: RecordSync,
    opened: { config: Config; database: Database; pagewright: Pagewright },
  ) => Promise<void>,
): Promise<void> {
  const config = await loadConfig(invocation)
  await withDatabase(invocation, config, (database) =>
    withPagewright(invocation, config, (pagewright) => {
      const site = config.sync?.site ?? (config.site && createSite({ ...config.site, database, pagewright }))
      return work(createRecordSync({ ...config.sync, site, database, pagewright }), {
        config,
        database,
        pagewright,
      })
    }),
  )
}
