import { rejectUnknownOptions, UsageError } from '../../base/errors/index.ts'
import type { Database } from '../database/index.ts'
import { checkOptions } from './check-options.ts'
import { dispatchEvents } from './dispatch-events.ts'
import { isMap } from './maps/maps.ts'
import { processCommandMap, processDataMap } from './maps/process-maps.ts'
import type { IndexQueue } from './reference-index/index.ts'
import { Run, type RunSetup } from './run/run.ts'
import type { CommandMap, DataHandlerOptions, DataMap } from './types.ts'
import { allDrafts, discardDrafts } from './workspaces/drafts.ts'
import { publishDrafts } from './workspaces/publish.ts'

/**
 * The one way to write records. Each call is a transaction, or joins the one it is made in: if it fails, it
 * writes nothing. An instance holds the results of its last run, so use one for each run that may overlap.
 *
 * @example
 * const dataHandler = new DataHandler(database, { user: { admin: true }, cache: pw.cache })
 * const { NEW1 } = await dataHandler.run({ data: { pages: { NEW1: { pid: 1, title: 'Shop' } } } })
 */
export class DataHandler {
  /** How many levels of subpages `copy` takes along. */
  copyTree = 0
  /** The uids of the created records, by NEW id. */
  substNEWwithIDs: Record<string, number> = {}
  /** The uids of copies and translations, by table and the uid of their source. */
  copyMappingArray: Record<string, Record<number, number>> = {}
  /** The messages of the errors since `start()`. */
  errorLog: string[] = []
  /** @internal Takes over the updates of the reference index while it is open. */
  indexQueue: IndexQueue | undefined
  /** @internal Is told of the changes inside their transaction, with the values that they replaced. */
  onChanges: RunSetup['handler']['onChanges']

  readonly #database: Database
  readonly #options: DataHandlerOptions
  #isStep = false
  #data: DataMap = {}
  #commands: CommandMap = {}
  #newRecords: RunSetup['newRecords'] = new Map()

  constructor(database: Database, options: DataHandlerOptions) {
    checkOptions(options)
    this.#database = database
    this.#options = options
  }

  /** Sets the maps to process, and forgets the results of earlier ones. */
  start(data: DataMap = {}, cmd: CommandMap = {}): this {
    if (!isMap(data) || !isMap(cmd)) {
      throw new UsageError(
        9550,
        'The data map and the command map are objects: { table: { uid: { … } } }.',
        {},
      )
    }
    this.#data = data
    this.#commands = cmd
    this.#newRecords = new Map()
    this.substNEWwithIDs = {}
    this.copyMappingArray = {}
    this.errorLog = []
    return this
  }

  /** Creates and updates the records of the data map. */
  processDatamap(): Promise<void> {
    return this.#write((run) => processDataMap(run, this.#data))
  }

  /** Carries out the command map. */
  processCmdmap(): Promise<void> {
    return this.#write((run) => processCommandMap(run, this.#commands))
  }

  /** Processes the data map and then the command map, in one transaction. Returns `substNEWwithIDs`. */
  async run(maps: {
    data?: DataMap | undefined
    cmd?: CommandMap | undefined
  }): Promise<Record<string, number>> {
    rejectUnknownOptions('DataHandler.run()', maps, ['data', 'cmd'])
    const { data = {}, cmd = {} } = maps
    const { substNEWwithIDs } = this.start(data, cmd)
    await this.#write(async (run) => {
      await processDataMap(run, data)
      await processCommandMap(run, cmd)
    })
    return substNEWwithIDs
  }

  /** @internal The same for a caller whose transaction fails with this run, which then needs no savepoint. */
  runAsStep(maps: Parameters<DataHandler['run']>[0]): Promise<Record<string, number>> {
    // An override may catch the failure and carry on.
    this.#isStep = this.run === DataHandler.prototype.run
    return this.run(maps)
  }

  /** Rejects unless the user may write the table and, with a `uid`, that record. It writes nothing. */
  async checkAccess(tableName: string, uid?: number): Promise<void> {
    const run = new Run(this.#setup(), this.#options.workspace ?? 0)
    const table = run.table(tableName)
    run.access.checkTable(table, uid)
    if (uid === undefined) return
    await run.access.checkRecord(table, await run.records.existing(table, uid, { withDeleted: true }))
  }

  /** Makes every draft of the workspace live. */
  publish(): Promise<void> {
    return this.#writeDrafts(publishDrafts)
  }

  /** Throws away every draft of the workspace. */
  discard(): Promise<void> {
    return this.#writeDrafts(discardDrafts)
  }

  #writeDrafts(action: typeof publishDrafts): Promise<void> {
    return this.#write(async (run) => {
      if (run.workspace === 0) {
        throw new UsageError(9551, 'The live workspace has no drafts. Give the DataHandler a workspace.', {})
      }
      await action(run, await allDrafts(run))
      await run.finish()
    })
  }

  #setup(): RunSetup {
    return {
      handler: this,
      listeners: dispatchEvents(this, this.#options),
      database: this.#database,
      options: this.#options,
      newRecords: new Map(this.#newRecords),
      cacheTags: new Set<string>(),
    }
  }

  async #write(work: (run: Run) => Promise<void>): Promise<void> {
    const database = this.#database
    const options = { isStep: this.#isStep }
    this.#isStep = false
    const before = {
      substNEWwithIDs: { ...this.substNEWwithIDs },
      copyMappingArray: Object.fromEntries(
        Object.entries(this.copyMappingArray).map(([table, uids]) => [table, { ...uids }]),
      ),
    }
    const setup = this.#setup()
    try {
      await database.writeExclusively(async () => {
        await work(new Run(setup, this.#options.workspace ?? 0))
        database.changes.add(setup.cacheTags)
        await database.afterCommit(() => this.#flush([...setup.cacheTags]))
      }, options)
      this.#newRecords = setup.newRecords
    } catch (error) {
      Object.assign(this, before)
      this.errorLog.push(error instanceof Error ? error.message : String(error))
      throw error
    }
  }

  /** The records are saved by now, so a failure here must not look like a failed write. */
  async #flush(tags: readonly string[]): Promise<void> {
    const { cache, logger = console } = this.#options
    try {
      if (tags.length > 0) await cache?.flushByTags(tags)
    } catch (error) {
      logger.error(
        `The records were saved, but the cache could not be flushed and may show old content. Flush it once it works again. ${error}`,
      )
    }
  }
}
