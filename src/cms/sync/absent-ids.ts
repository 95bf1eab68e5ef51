import { inBatches } from '../data-handler/index.ts'
import type { Connection } from '../database/index.ts'

/**
 * The remote IDs that a column is known not to hold. Most lookups of an import find nothing, and asking for many IDs
 * at once spares them. What is known holds only under the write lock, and while each insert calls `delete`.
 */
export class AbsentIds {
  readonly #connection: Connection
  readonly #sql: string
  readonly #ids = new Set<string>()

  constructor(connection: Connection, table: string, column: string) {
    this.#connection = connection
    this.#sql = `SELECT DISTINCT {#${column}} FROM {#${table}} WHERE {#${column}} IN (:ids)`
  }

  /** Not for use inside a savepoint, whose rollback could bring a row back. */
  async lookUp(remoteIds: readonly string[]): Promise<void> {
    for (const ids of inBatches(remoteIds)) {
      const present = new Set((await this.#connection.executeQuery(this.#sql, { ids })).fetchFirstColumn())
      for (const id of ids) if (!present.has(id)) this.#ids.add(id)
    }
  }

  has(remoteId: string): boolean {
    return this.#ids.has(remoteId)
  }

  delete(remoteId: string): void {
    this.#ids.delete(remoteId)
  }

  clear(): void {
    this.#ids.clear()
  }
}
