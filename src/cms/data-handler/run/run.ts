import { didYouMean } from '../../../base/errors/index.ts'
import type { Database } from '../../database/index.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { isId, isNewId } from '../records/ids.ts'
import { PageTree } from '../records/page-tree.ts'
import { Records } from '../records/records.ts'
import { recordTables, type Table } from '../records/table.ts'
import { type IndexQueue, reindex } from '../reference-index/index.ts'
import type { DataHandlerOptions } from '../types.ts'
import { Access } from './access.ts'
import type { Change } from './change.ts'
import { writeHistory } from './history.ts'
import { Journal } from './journal.ts'
import { Links } from './links.ts'
import type { Listeners } from './listeners.ts'
import { Store } from './store.ts'

/** In this order: a file reference must know its file first, and what follows a relation needs it complete. */
type Stage = 'uids' | 'relations' | 'followers'

/** The fields of a DataHandler that a run reads or fills. Listeners see them, and may change them, while it runs. */
interface HandlerState {
  readonly copyTree: number
  readonly substNEWwithIDs: Record<string, number>
  readonly copyMappingArray: Record<string, Record<number, number>>
  readonly indexQueue: IndexQueue | undefined
  readonly onChanges: ((changes: readonly Change[]) => Promise<void>) | undefined
}

export interface RunSetup {
  readonly handler: HandlerState
  readonly listeners: Listeners
  readonly database: Database
  readonly options: DataHandlerOptions
  /** The records that NEW ids stand for. */
  readonly newRecords: Map<string, { table: string; uid: number }>
  /** Collects the tags to flush after the commit. */
  readonly cacheTags: Set<string>
}

/** The state of one transaction in one workspace, which the steps of a write share. */
export class Run {
  readonly handler: HandlerState
  readonly listeners: Listeners
  readonly database: Database
  readonly options: DataHandlerOptions
  readonly newRecords: RunSetup['newRecords']
  readonly workspace: number
  readonly now: number
  readonly tables: ReadonlyMap<string, Table>
  readonly records: Records
  readonly pages: PageTree
  readonly access: Access
  readonly journal: Journal
  readonly links: Links
  readonly store: Store
  /** The last number given to each slug, so that many equal titles need no search. */
  readonly slugNumbers = new Map<string, number>()
  readonly #setup: RunSetup
  readonly #deferred: Record<Stage, (() => Promise<void>)[]> = { uids: [], relations: [], followers: [] }

  constructor(setup: RunSetup, workspace: number) {
    this.#setup = setup
    this.handler = setup.handler
    this.listeners = setup.listeners
    this.database = setup.database
    this.options = setup.options
    this.newRecords = setup.newRecords
    this.workspace = workspace
    this.now = Math.floor(setup.options.now?.() ?? setup.database.now())
    this.tables = recordTables(setup.database.schema)
    this.records = new Records(setup.database, workspace)
    this.pages = new PageTree(this.records, this.table('pages'))
    this.access = new Access(setup.options.user, this.pages, workspace)
    this.journal = new Journal(setup.cacheTags)
    this.links = new Links(setup.database, this.records, this.journal)
    const { records, links, pages, journal, now } = this
    this.store = new Store({ records, links, pages, journal, now })
  }

  /** The same transaction, in the live workspace. */
  live(): Run {
    return new Run(this.#setup, 0)
  }

  table(name: string): Table {
    const table = this.tables.get(name)
    if (table?.typo3?.isDeclared === false) {
      const problem =
        'The table is known only from the database, without its rules. Describe it with defineTable().'
      throw new DataHandlerError(6800, problem, { table: name, reason: 'unknown' })
    }
    if (table) return table
    const hint =
      this.database.schema.adviceIfMissing(name) ||
      didYouMean(name, this.tables.keys()) ||
      ' Describe it with defineTable().'
    throw new DataHandlerError(9400, `The schema has no such table of records.${hint}`, {
      table: name,
      reason: 'unknown',
    })
  }

  /** The uid that a number, or the NEW id of a record of `table`, stands for. */
  uidOf(id: string, table: string, subject: Subject): number {
    if (/^\d+$/.test(id) && isId(Number(id))) return Number(id)
    const created = this.newRecords.get(id)
    if (created?.table === table) return created.uid
    if (created || !isNewId(id)) {
      throw new DataHandlerError(9401, `"${id}" is neither a uid nor a NEW id of ${table}.`, {
        ...subject,
        reason: 'invalid',
      })
    }
    const problem = `No record was created as "${id}". Add it to the data map, at a position that does not depend on this record.`
    throw new DataHandlerError(9402, problem, { ...subject, reason: 'missing' })
  }

  /** Puts off work until all records exist. */
  defer(stage: Stage, work: () => Promise<void>): void {
    this.#deferred[stage].push(work)
  }

  /** Does the work that was put off, then writes history and reference index, and tells the listeners. */
  async finish(): Promise<void> {
    for (const stage of Object.values(this.#deferred)) {
      for (const work of stage.splice(0)) await work()
    }
    const { changes, rows } = this.journal.take()
    await writeHistory(this.records, changes, this.options.user, this.now)
    const { indexQueue } = this.handler
    for (const [table, uids] of rows) {
      if (indexQueue?.isOpen) indexQueue.add(table, uids)
      else await reindex(this.database, table, [...uids])
    }
    await this.handler.onChanges?.(changes)
    for (const { table, id, status, newRecord } of changes) {
      this.listeners.afterWrite(table.name, id, status, newRecord)
      await this.database.pause()
    }
  }
}
