import type { Fields, User } from '../data-handler/index.ts'
import type { BatchedRows, Connection, Database, Lookup } from '../database/index.ts'
import type { Waiting } from './types.ts'

const TABLE = 'sync_deferred'
const BY_ID: Lookup = { table: TABLE, by: 'remote_id', fields: ['waits_for', 'operation'] }
const BY_TARGET: Lookup = { table: TABLE, by: 'waits_for', fields: ['operation'], orderBy: 'uid' }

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
  readonly #rows: BatchedRows
  readonly #connection: Connection

  constructor(database: Database) {
    this.#rows = database.rows
    this.#connection = database.getConnectionForTable(TABLE)
  }

  async find(remoteId: string): Promise<DeferredOperation | undefined> {
    return (await this.#rows.find(BY_ID, [remoteId])).map(operationIn)[0]
  }

  async readAhead(remoteIds: readonly string[]): Promise<void> {
    await this.#rows.find(BY_ID, remoteIds)
  }

  async waitingFor(remoteIds: readonly string[]): Promise<DeferredOperation[]> {
    return (await this.#rows.find(BY_TARGET, remoteIds)).map(operationIn)
  }

  add(operation: DeferredOperation, waitsFor: string): Promise<void> {
    const row = { remote_id: operation.remoteId, waits_for: waitsFor, operation: JSON.stringify(operation) }
    return this.#rows.insertLater(TABLE, [row])
  }

  remove(remoteId: string): Promise<void> {
    return this.#rows.deleteLater(BY_ID, remoteId)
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
}

function operationIn(row: Readonly<Fields>): DeferredOperation {
  return JSON.parse(String(row.operation))
}
