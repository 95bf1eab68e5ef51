import type { User } from '../data-handler/index.ts'
import type { BatchedRows, Connection, Database, Lookup } from '../database/index.ts'
import type { Waiting } from './types.ts'

const TABLE = 'sync_relation'
const BY_OWNER: Lookup = {
  table: TABLE,
  by: 'remote_id',
  fields: ['field', 'sorting', 'target', 'target_uid'],
}
const BY_TARGET: Lookup = { table: TABLE, by: 'target', fields: ['remote_id', 'field', 'sender'] }

/** A remote ID, or a uid. */
export type Reference = string | number

/** One field of one record, and who sent it. */
export interface SentRelation {
  readonly remoteId: string
  readonly field: string
  readonly user: User
}

/**
 * Relations as they were sent. They are kept after their targets arrive: a target that is deleted and sent again
 * has a new uid, while those that name it are unchanged.
 */
export class SentRelations {
  readonly #rows: BatchedRows
  readonly #connection: Connection

  constructor(database: Database) {
    this.#rows = database.rows
    this.#connection = database.getConnectionForTable(TABLE)
  }

  async add(
    remoteId: string,
    relations: ReadonlyMap<string, readonly Reference[]>,
    user: User,
  ): Promise<void> {
    const sender = JSON.stringify(user)
    const rows = [...relations].flatMap(([field, items]) =>
      items.map((item, sorting) => ({
        remote_id: remoteId,
        field,
        sorting,
        sender,
        target: typeof item === 'string' ? item : '',
        target_uid: typeof item === 'number' ? item : 0,
      })),
    )
    if (rows.length > 0) await this.#rows.insertLater(TABLE, rows)
  }

  /** Without `fields`, all of them. */
  async remove(remoteId: string, fields?: readonly string[]): Promise<void> {
    if (fields?.length === 0) return
    await this.#connection.delete(TABLE, { remote_id: remoteId, ...(fields && { field: fields }) })
  }

  async naming(targets: readonly string[]): Promise<SentRelation[]> {
    return (await this.#rows.find(BY_TARGET, targets)).map((row) => ({
      remoteId: String(row.remote_id),
      field: String(row.field),
      user: JSON.parse(String(row.sender)),
    }))
  }

  async itemsOf({ remoteId, field }: SentRelation): Promise<Reference[]> {
    return (await this.#rows.find(BY_OWNER, [remoteId]))
      .filter((row) => row.field === field)
      .sort((a, b) => Number(a.sorting) - Number(b.sorting))
      .map((row) => String(row.target) || Number(row.target_uid))
  }

  /** The remote IDs that these records name, in any field. */
  async targetsOf(remoteIds: readonly string[]): Promise<string[]> {
    const rows = await this.#rows.find(BY_OWNER, remoteIds)
    return [...new Set(rows.map((row) => String(row.target)))].filter((target) => target !== '')
  }

  async markFailed({ remoteId, field }: SentRelation, target: string, error: string): Promise<void> {
    await this.#connection.update(TABLE, { error }, { remote_id: remoteId, field, target })
  }

  async findWaiting(): Promise<Waiting[]> {
    const rows = await this.#connection.executeQuery(`
      SELECT item.remote_id, item.field, item.target, item.error FROM sync_relation item
      LEFT JOIN sync_mapping known ON known.remote_id = item.target
      WHERE item.error IS NOT NULL OR (item.target <> '' AND known.remote_id IS NULL)
      ORDER BY item.remote_id, item.field, item.sorting`)
    return rows.fetchAllAssociative().map((row) => ({
      remoteId: String(row.remote_id),
      field: String(row.field),
      waitsFor: String(row.target),
      ...(row.error ? { error: String(row.error) } : {}),
    }))
  }
}
