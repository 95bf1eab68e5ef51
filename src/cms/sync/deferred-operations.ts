import type { Fields, User } from '../data-handler/index.ts'
import type { Connection, Criteria, Database } from '../database/index.ts'
import { AbsentIds } from './absent-ids.ts'
import type { Waiting } from './types.ts'

const TABLE = 'sync_deferred'

/** An operation as it was sent, before listeners and transformations. */
export interface DeferredOperation {
  readonly table: string
  readonly remoteId: string
  readonly data: Fields
  readonly metaData: Fields
  readonly hash: string
  readonly user: User
  /** Whether it waits for its page or original, and so would be deleted with that. */
  readonly isDependent: boolean
}

/** The operations that wait for another record: at most one for each remote ID. */
export class DeferredOperations {
  readonly notDeferred: AbsentIds
  readonly notAwaited: AbsentIds
  readonly #connection: Connection

  constructor(database: Database) {
    this.#connection = database.getConnectionForTable(TABLE)
    this.notDeferred = new AbsentIds(this.#connection, TABLE, 'remote_id')
    this.notAwaited = new AbsentIds(this.#connection, TABLE, 'waits_for')
  }

  async find(remoteId: string): Promise<DeferredOperation | undefined> {
    return this.notDeferred.has(remoteId) ? undefined : (await this.#select({ remote_id: remoteId }))[0]
  }

  async waitingFor(remoteId: string): Promise<DeferredOperation[]> {
    return this.notAwaited.has(remoteId) ? [] : this.#select({ waits_for: remoteId })
  }

  async add(operation: DeferredOperation, waitsFor: string): Promise<void> {
    const row = { remote_id: operation.remoteId, waits_for: waitsFor, operation: JSON.stringify(operation) }
    await this.#connection.insert(TABLE, row)
    this.notDeferred.delete(operation.remoteId)
    this.notAwaited.delete(waitsFor)
  }

  async remove(remoteId: string): Promise<void> {
    await this.#connection.delete(TABLE, { remote_id: remoteId })
  }

  async markFailed(remoteId: string, error: string): Promise<void> {
    await this.#connection.update(TABLE, { error }, { remote_id: remoteId })
  }

  async findWaiting(): Promise<Waiting[]> {
    const rows = await this.#connection.select(
      ['remote_id', 'waits_for', 'error'],
      TABLE,
      {},
      { orderBy: { uid: 'ASC' } },
    )
    return rows.fetchAllAssociative().map((row) => ({
      remoteId: String(row.remote_id),
      waitsFor: String(row.waits_for),
      ...(row.error ? { error: String(row.error) } : {}),
    }))
  }

  async #select(criteria: Criteria): Promise<DeferredOperation[]> {
    const rows = await this.#connection.select(['operation'], TABLE, criteria, { orderBy: { uid: 'ASC' } })
    return rows.fetchFirstColumn().map((json) => JSON.parse(String(json)))
  }
}
