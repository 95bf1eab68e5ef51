// Imports with the package in a given folder. It answers each batch that it is sent, and the end with its report.
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Columns, columnsOf, only, storedState, withoutRandomIds } from './stored-state.ts'
import { type Batch, LANGUAGES } from './workloads.ts'

/** Only the named columns of a table are compared, since a newer version has more of them. */
export interface ImportEnd {
  readonly compared: Columns
}

export interface ImportReport {
  readonly columns: Columns
  readonly milliseconds: number
  readonly statements: number
  /** The rows of each table, and what the caller, the listeners, the cache and the logger were told. */
  readonly results: Record<string, string[]>
}

const [folder = '', url = ''] = process.argv.slice(2)
const { resolve } = createRequire(join(folder, 'package.json'))
const load = (name: string): Promise<unknown> => import(pathToFileURL(resolve(`pagewright/${name}`)).href)
const { createDatabase } = (await load('database')) as typeof import('pagewright/database')
const handlers = (await load('data-handler')) as typeof import('pagewright/data-handler')
const syncs = (await load('sync')) as typeof import('pagewright/sync')

const database = createDatabase({ url })
await database.migrate()
const told: Record<'answers' | 'flushes' | 'log', unknown[]> = {
  answers: [],
  flushes: [],
  log: [],
}
const events: ((compared: Columns) => unknown)[] = []
const log = (message: string): void => void told.log.push(message)
const sync = syncs.createRecordSync({
  database,
  languages: LANGUAGES,
  logger: { warn: log, error: log },
  cache: { flushByTags: async (tags) => void told.flushes.push(tags) },
})
sync.events.on(handlers.AfterDatabaseOperationsEvent, (event) => {
  const [table, uid, status, fields] = [
    event.getTable(),
    event.getRecordUid(),
    event.getStatus(),
    event.getFields(),
  ]
  events.push((compared) => [table, uid, status, only(compared[table], fields)])
})
sync.events.on(syncs.RecordOperationInvocationEvent, (event) => {
  const names = [event.getRecordOperation().getRemoteId(), event.getRecordOperation().getUid()]
  events.push(() => names)
})
let statements = 0
const stopCounting = database.onQuery(() => statements++)

let milliseconds = 0
let compared: Columns
for (;;) {
  process.send?.('ready')
  const [batch] = (await once(process, 'message')) as [Batch | ImportEnd]
  if ('compared' in batch) {
    compared = batch.compared
    break
  }
  const start = performance.now()
  const operations = syncs.parseOperations(batch.method, {}, { data: batch.data })
  told.answers.push(await sync.run(operations, { admin: true }).catch(String))
  milliseconds += performance.now() - start
}
stopCounting()

const columns = await columnsOf(database)
const results = await storedState(database, compared)
for (const [name, items] of Object.entries({ ...told, events: events.map((event) => event(compared)) })) {
  results[name] = items.map((item) => withoutRandomIds(JSON.stringify(item)))
}
await database.close()
process.send?.({ columns, milliseconds, statements, results } satisfies ImportReport, () =>
  process.disconnect(),
)
