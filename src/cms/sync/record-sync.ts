import { UsageError } from '../../base/errors/index.ts'
import type { EventDispatcher } from '../../events/index.ts'
import { checkUser, IndexQueue, type User } from '../data-handler/index.ts'
import type { RemoteIdMappingRepository } from './mappings.ts'
import { AbstractRecordOperation } from './operations.ts'
import { createContext, type RecordSyncOptions } from './options.ts'
import type { SyncContext } from './sync-context.ts'
import { SyncRun } from './sync-run.ts'
import type { OperationResult, Waiting } from './types.ts'

/** Keeps records up to date by the IDs of an outside system. Make one with `createRecordSync`. */
export class RecordSync {
  readonly mappings: RemoteIdMappingRepository
  readonly events: EventDispatcher
  readonly #context: SyncContext

  constructor(options: RecordSyncOptions) {
    this.#context = createContext(options)
    this.mappings = this.#context.mappings
    this.events = this.#context.events
  }

  /** Carries out all operations as `user`, or none: it rejects with a `SyncError` for the first that is refused. */
  run(operations: readonly AbstractRecordOperation[], user: User): Promise<OperationResult[]> {
    return this.runWithProgress(operations, user, () => {})
  }

  /** @internal `onProgress` hears how many of the operations are done. */
  async runWithProgress(
    operations: readonly AbstractRecordOperation[],
    user: User,
    onProgress: (done: number) => void,
  ): Promise<OperationResult[]> {
    checkUser(user)
    if (!Array.isArray(operations) || !operations.every((item) => item instanceof AbstractRecordOperation)) {
      throw new UsageError(4231, 'sync.run() takes a list of record operations, and a user.', {})
    }
    const { database } = this.#context
    return database.writeExclusively(() =>
      IndexQueue.around(database, (queue) =>
        new SyncRun(this.#context, queue).run(operations, user, onProgress),
      ),
    )
  }

  /** What was accepted but is not written: it waits for a remote ID, or has the `error` that it met since. */
  async findWaiting(): Promise<Waiting[]> {
    const { deferred, relations } = this.#context
    return [...(await deferred.findWaiting()), ...(await relations.findWaiting())]
  }
}

/**
 * Record sync on a migrated database.
 *
 * @example
 * const sync = createRecordSync({ database, site })
 * await sync.run(parseOperations('PATCH', { table: 'pages', remoteId: 'shop' }, body), { admin: true })
 */
export function createRecordSync(options: RecordSyncOptions): RecordSync {
  return new RecordSync(options)
}
