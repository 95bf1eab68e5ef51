import { inBatches, type User } from '../data-handler/index.ts'
import type { Connection, Database } from '../database/index.ts'
import { AbsentIds } from './absent-ids.ts'
import type { Waiting } from './types.ts'

const TABLE = 'sync_relation'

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
  readonly notNamed: AbsentIds
  readonly #database: Database
  readonly #connection: Connection

  constructor(database: Database) {
    this.#database = database
    this.#connection = database.getConnectionForTable(TABLE)
    this.notNamed = new AbsentIds(this.#connection, TABLE, 'target')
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
    // bulkInsert would add a savepoint, which the run's transaction makes needless.
    for (const batch of inBatches(rows)) await this.#database.kysely.insertInto(TABLE).values(batch).execute()
    for (const { target } of rows) this.notNamed.delete(target)
  }

  /** Without `fields`, all of them. */
  async remove(remoteId: string, fields?: readonly string[]): Promise<void> {
    if (fields?.length === 0) return
    await this.#connection.delete(TABLE, { remote_id: remoteId, ...(fields && { field: fields }) })
  }

  async naming(target: string): Promise<SentRelation[]> {
    if (this.notNamed.has(target)) return []
    const rows = await this.#connection.select(['remote_id', 'field', 'sender'], TABLE, { target })
    return rows.fetchAllAssociative().map((row) => ({
      remoteId: String(row.remote_id),
      field: String(row.field),
      user: JSON.parse(String(row.sender)),
    }))
  }

  async itemsOf({ remoteId, field }: SentRelation): Promise<Reference[]> {
    const where = { remote_id: remoteId, field }
    const rows = await this.#connection.select(['target', 'target_uid'], TABLE, where, {
      orderBy: { sorting: 'ASC' },
    })
    return rows.fetchAllAssociative().map((row) => String(row.target) || Number(row.target_uid))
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
