import { type Fields, inBatches } from '../data-handler/index.ts'
import type { Connection, Database, Values } from '../database/index.ts'
import { checkNesting } from './check-nesting.ts'
import { findMappings, findRecord, type Mapping } from './find-mappings.ts'
import { isRemoteId, isUid, REMOTE_ID_RULE } from './remote-id.ts'
import { SyncError } from './sync-error.ts'

const TABLE = 'sync_mapping'

/**
 * Which record each remote ID stands for, and when it was last sent.
 *
 * @example
 * const forgotten = await sync.mappings.findAllUntouchedSince(Date.now() / 1000 - 86_400)
 */
export class RemoteIdMappingRepository {
  readonly #database: Database
  readonly #connection: Connection

  constructor(database: Database) {
    this.#database = database
    this.#connection = database.getConnectionForTable(TABLE)
  }

  /** The record's uid, or 0. */
  async get(remoteId: string): Promise<number> {
    return Number((await this.#read(remoteId, 'recuid')) ?? 0)
  }

  async table(remoteId: string): Promise<string | undefined> {
    return (await this.#read(remoteId, 'tablename')) as string | undefined
  }

  async exists(remoteId: string): Promise<boolean> {
    return (await this.get(remoteId)) !== 0
  }

  /** Gives an existing record a remote ID. It is flagged as manual unless you say otherwise. */
  async add(
    remoteId: string,
    table: string,
    uid: number,
    { manual = true }: { manual?: boolean } = {},
  ): Promise<void> {
    const subject = { table, remoteId }
    if (!isRemoteId(remoteId)) throw new SyncError(4240, REMOTE_ID_RULE, { ...subject, reason: 'invalid' })
    if (!isUid(uid) || !(await findRecord(this.#database, table, uid))) {
      throw new SyncError(4241, `There is no record ${uid} to map it to.`, { ...subject, reason: 'missing' })
    }
    await this.#database.writeExclusively(async () => {
      if (await this.exists(remoteId)) {
        const problem = 'The remote ID is taken. Remove it first.'
        throw new SyncError(4242, problem, { ...subject, reason: 'conflict' })
      }
      await this.#insert(remoteId, { tablename: table, recuid: uid, hash: '', manual: Number(manual) })
    })
  }

  /** Forgets a remote ID, and leaves its record alone. */
  async remove(remoteId: string): Promise<void> {
    await this.#connection.delete(TABLE, { remote_id: remoteId })
    await this.#connection.delete('sync_relation', { remote_id: remoteId })
  }

  async isManual(remoteId: string): Promise<boolean> {
    return Boolean(await this.#read(remoteId, 'manual'))
  }

  /** Notes that one or more remote IDs were mentioned now. */
  async touch(remoteId: string | readonly string[]): Promise<void> {
    for (const some of inBatches([remoteId].flat())) {
      await this.#connection.update(TABLE, { touched: this.#database.now() }, { remote_id: some })
    }
  }

  /** When it was last mentioned, in seconds since 1970, or 0. */
  async touched(remoteId: string): Promise<number> {
    return Number((await this.#read(remoteId, 'touched')) ?? 0)
  }

  /** The remote IDs that were touched at `timestamp` or later. */
  findAllTouchedSince(timestamp: number, excludeManual = true): Promise<string[]> {
    return this.#findTouched('>=', timestamp, excludeManual)
  }

  /** The remote IDs that were last touched before `timestamp`. */
  findAllUntouchedSince(timestamp: number, excludeManual = true): Promise<string[]> {
    return this.#findTouched('<', timestamp, excludeManual)
  }

  async getMetaData(remoteId: string): Promise<Fields> {
    return JSON.parse(String((await this.#read(remoteId, 'metadata')) || '{}'))
  }

  /** `null` if there is none. */
  async getMetaDataValue(remoteId: string, key: string): Promise<unknown> {
    const metaData = await this.getMetaData(remoteId)
    return Object.hasOwn(metaData, key) ? metaData[key] : null
  }

  /** Keeps any JSON value with the remote ID. */
  setMetaDataValue(remoteId: string, key: string, value: unknown): Promise<void> {
    return this.#database.writeExclusively(async () => {
      checkNesting({ [key]: value }, { remoteId })
      const metadata = JSON.stringify({ ...(await this.getMetaData(remoteId)), [key]: value })
      if (await this.#connection.update(TABLE, { metadata }, { remote_id: remoteId })) return
      throw new SyncError(4243, 'The remote ID is unknown. Send its record first.', {
        remoteId,
        reason: 'missing',
      })
    })
  }

  /** @internal */
  async find(remoteId: string): Promise<Mapping | undefined> {
    return (await findMappings(this.#database, [remoteId])).get(remoteId)
  }

  /** @internal */
  async save(remoteId: string, { table, uid, hash }: Omit<Mapping, 'record'>, isNew: boolean): Promise<void> {
    const values = { tablename: table, recuid: uid, hash, touched: this.#database.now() }
    if (isNew) await this.#insert(remoteId, values)
    else await this.#update(remoteId, values)
  }

  /** @internal Makes the next operation run, even if it repeats the last. */
  async forgetHash(remoteId: string): Promise<void> {
    await this.#update(remoteId, { hash: '' })
  }

  #insert(remoteId: string, values: Values): Promise<void> {
    return this.#database.rows.insertLater(TABLE, [
      { touched: this.#database.now(), ...values, remote_id: remoteId },
    ])
  }

  #update(remoteId: string, values: Values): Promise<void> {
    return this.#database.rows.update({ table: TABLE, by: 'remote_id', key: remoteId }, values)
  }

  async #read(remoteId: string, field: string): Promise<unknown> {
    return (await this.#connection.select([field], TABLE, { remote_id: remoteId })).fetchOne()
  }

  async #findTouched(operator: '<' | '>=', timestamp: number, excludeManual: boolean): Promise<string[]> {
    const notManual = excludeManual ? 'AND {#manual} = 0' : ''
    const sql = `SELECT remote_id FROM sync_mapping WHERE touched ${operator} ? ${notManual} ORDER BY remote_id`
    return (await this.#connection.executeQuery(sql, [Math.floor(timestamp)])).fetchFirstColumn().map(String)
  }
}
