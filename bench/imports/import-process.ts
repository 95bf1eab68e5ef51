// Imports the batches that it is sent with the package in a given folder, and reports the time and all that came of it.
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { storedState, withoutRandomIds } from './stored-state.ts'
import { type Batch, LANGUAGES } from './workloads.ts'

export interface ImportJob {
  readonly folder: string
  readonly url: string
  readonly batches: readonly Batch[]
}

export interface ImportReport {
  readonly milliseconds: number
  readonly statements: number
  /** The rows of each table, and what the caller, the listeners, the cache and the logger were told. */
  readonly results: Record<string, string[]>
}

const [{ folder, url, batches }] = (await once(process, 'message')) as [ImportJob]
const { resolve } = createRequire(join(folder, 'package.json'))
const load = (name: string): Promise<unknown> => import(pathToFileURL(resolve(`pagewright/${name}`)).href)
const { createDatabase } = (await load('database')) as typeof import('pagewright/database')
const handlers = (await load('data-handler')) as typeof import('pagewright/data-handler')
const syncs = (await load('sync')) as typeof import('pagewright/sync')

const database = createDatabase({ url })
await database.migrate()
const told: Record<'answers' | 'events' | 'flushes' | 'log', unknown[]> = {
  answers: [],
  events: [],
  flushes: [],
  log: [],
}
const log = (message: string): void => void told.log.push(message)
const sync = syncs.createRecordSync({
  database,
  languages: LANGUAGES,
  logger: { warn: log, error: log },
  cache: { flushByTags: async (tags) => void told.flushes.push(tags) },
})
sync.events.on(handlers.AfterDatabaseOperationsEvent, (event) => {
  told.events.push([event.getTable(), event.getRecordUid(), event.getStatus(), event.getFields()])
})
sync.events.on(syncs.RecordOperationInvocationEvent, (event) => {
  told.events.push([event.getRecordOperation().getRemoteId(), event.getRecordOperation().getUid()])
})
let statements = 0
const stopCounting = database.onQuery(() => statements++)

const start = performance.now()
for (const { method, data } of batches) {
  told.answers.push(
    await sync.run(syncs.parseOperations(method, {}, { data }), { admin: true }).catch(String),
  )
}
const milliseconds = performance.now() - start
stopCounting()

const results = await storedState(database)
for (const [name, items] of Object.entries(told)) {
  results[name] = items.map((item) => withoutRandomIds(JSON.stringify(item)))
}
await database.close()
process.send?.({ milliseconds, statements, results } satisfies ImportReport, () => process.disconnect())
