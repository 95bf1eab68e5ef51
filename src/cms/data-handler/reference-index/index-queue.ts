import type { Database } from '../../database/index.ts'
import { reindex } from './update-reference-index.ts'

/**
 * Gathers the index updates of many runs in one transaction. Updating 500 records takes as few statements as updating
 * one. The index follows from the rows as they are at the end, so a run that was rolled back leaves no trace in it.
 */
export class IndexQueue {
  readonly #uids = new Map<string, Set<number>>()
  #isOpen = true

  /** Runs `work`, and then updates the index. The caller is in a transaction and holds the write lock. */
  static async around<Result>(
    database: Database,
    work: (queue: IndexQueue) => Promise<Result>,
  ): Promise<Result> {
    const queue = new IndexQueue()
    const result = await work(queue).finally(() => {
      queue.#isOpen = false
    })
    for (const [table, uids] of queue.#uids) await reindex(database, table, [...uids])
    return result
  }

  /** A DataHandler can outlive its queue, and then updates the index itself again. */
  get isOpen(): boolean {
    return this.#isOpen
  }

  add(table: string, uids: Iterable<number>): void {
    const queued = this.#uids.get(table) ?? new Set()
    for (const uid of uids) queued.add(uid)
    this.#uids.set(table, queued)
  }
}
