import type { Fields, StoredRecord } from '../data-handler/index.ts'
import type { Connection, Database, Values } from '../database/index.ts'
import { isRemoteId, isUid, REMOTE_ID_RULE } from './remote-id.ts'
import { SyncError } from './sync-error.ts'

const TABLE = 'sync_mapping'
const IDS_PER_STATEMENT = 1000

/** What a remote ID stands for. */
export interface Mapping {
  readonly table: string
  readonly uid: number
  readonly hash: string
  /** Its uid, pid and sorting. There is none if the record was deleted some other way, such as with its page. */
  readonly record: StoredRecord | undefined
}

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
    if (!isUid(uid) || !(await this.findRecord(table, uid))) {
      throw new SyncError(4241, `There is no record ${uid} to map it to.`, { ...subject, reason: 'missing' })
    }
    if (await this.exists(remoteId)) {
      throw new SyncError(4242, 'The remote ID is taken. Remove it first.', {
        ...subject,
        reason: 'conflict',
      })
    }
    await this.#insert(remoteId, { tablename: table, recuid: uid, manual: Number(manual) })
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
    const all = [remoteId].flat()
    for (let start = 0; start < all.length; start += IDS_PER_STATEMENT) {
      const some = all.slice(start, start + IDS_PER_STATEMENT)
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
    return this.#database.transaction(async () => {
      await this.#database.lockForWriting()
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
    const sql = 'SELECT tablename, recuid, hash FROM sync_mapping WHERE remote_id = ?'
    const row = (await this.#connection.executeQuery(sql, [remoteId])).fetchAssociative()
    if (row === undefined) return undefined
    const table = String(row.tablename)
    const uid = Number(row.recuid)
    return { table, uid, hash: String(row.hash), record: await this.findRecord(table, uid) }
  }

  /** @internal */
  async findRecord(table: string, uid: number): Promise<StoredRecord | undefined> {
    const { ctrl } = this.#database.schema.table(table)
    const sorting = ctrl.sortby ? `, {#${ctrl.sortby}}` : ''
    const notDeleted = ctrl.delete ? ` AND {#${ctrl.delete}} = 0` : ''
    const sql = `SELECT uid, pid${sorting} FROM {#${table}} WHERE uid = ?${notDeleted}`
    return (await this.#connection.executeQuery(sql, [uid])).fetchAssociative() as StoredRecord | undefined
  }

  /** @internal */
  async save(remoteId: string, { table, uid, hash }: Omit<Mapping, 'record'>, isNew: boolean): Promise<void> {
    const values = { tablename: table, recuid: uid, hash, touched: this.#database.now() }
    if (isNew) await this.#insert(remoteId, values)
    else await this.#connection.update(TABLE, values, { remote_id: remoteId })
  }

  /** @internal Makes the next operation run, even if it repeats the last. */
  async forgetHash(remoteId: string): Promise<void> {
    await this.#connection.update(TABLE, { hash: '' }, { remote_id: remoteId })
  }

  async #insert(remoteId: string, values: Values): Promise<void> {
    await this.#connection.insert(TABLE, { touched: this.#database.now(), ...values, remote_id: remoteId })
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
