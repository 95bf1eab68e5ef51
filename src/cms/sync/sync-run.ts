import { DatabaseError } from '../../base/errors/index.ts'
import { type DataHandler, type IndexQueue, inBatches, type User } from '../data-handler/index.ts'
import { asSyncError } from './as-sync-error.ts'
import type { DeferredOperation } from './deferred-operations.ts'
import { RecordOperationInvocationEvent } from './events.ts'
import { lookAhead, type Upcoming } from './look-ahead.ts'
import { type AbstractRecordOperation, UpsertRecordOperation } from './operations.ts'
import { performOperation } from './perform-operation.ts'
import { RecordInstanceIdentifier, RecordRepresentation } from './record-representation.ts'
import { resolveFields } from './references.ts'
import { withLanguage } from './remote-id.ts'
import type { SentRelation } from './sent-relations.ts'
import type { SyncContext } from './sync-context.ts'
import type { OperationResult, Outcome } from './types.ts'

/** One transaction: its operations, and whatever waited for their records. */
export class SyncRun {
  readonly #context: SyncContext
  readonly #results: OperationResult[] = []
  /** The remote IDs that this run has written or deferred, with the place of their last result. */
  readonly #sent = new Map<string, number>()

  constructor(context: SyncContext, indexQueue: IndexQueue) {
    const dataHandler = (user: User): DataHandler => Object.assign(context.dataHandler(user), { indexQueue })
    this.#context = { ...context, dataHandler }
  }

  async run(
    operations: readonly AbstractRecordOperation[],
    user: User,
    onProgress: (done: number) => void,
  ): Promise<OperationResult[]> {
    const { database, mappings } = this.#context
    for (const some of inBatches(operations)) {
      await lookAhead(
        this.#context,
        some.flatMap((operation) => this.#asUpcoming(operation)),
      )
      for (const operation of some) {
        await this.#perform(operation, user)
        onProgress(this.#results.length)
      }
      await database.rows.forget()
    }
    await mappings.touch(operations.map((operation) => operation.getRemoteId()))
    return this.#results
  }

  /** An operation's language is only resolved, or refused, when its turn comes. */
  #asUpcoming(operation: AbstractRecordOperation): Upcoming[] {
    const identifier = operation.getRecordRepresentation().getRecordInstanceIdentifier()
    const languages =
      identifier.getLanguageName() === undefined ? [{ languageId: 0 }] : this.#context.site.languages
    return languages.map(({ languageId }) => ({
      table: operation.getTable(),
      remoteId: withLanguage(identifier.getRemoteId(), languageId),
      data: operation.getDataForDataHandler(),
    }))
  }

  async #perform(operation: AbstractRecordOperation, user: User): Promise<void> {
    const outcome = await performOperation(this.#context, operation, user)
    const remoteId = operation.getRemoteId()
    if (outcome !== 'stopped' && outcome !== 'unchanged') this.#sent.set(remoteId, this.#results.length)
    this.#results.push(resultOf(operation, outcome))
    await this.#finish(operation, outcome)
    if (isWritten(outcome)) await this.#resumeAfter(remoteId)
  }

  async #finish(operation: AbstractRecordOperation, outcome: Outcome): Promise<void> {
    if (isWritten(outcome) && operation.isFirstOfItsRecord) {
      await this.#completeRelationsTo(operation.getRemoteId())
    }
    if (operation.hasExecuted()) this.#context.events.dispatch(new RecordOperationInvocationEvent(operation))
  }

  async #resumeAfter(remoteId: string): Promise<void> {
    const { deferred } = this.#context
    const arrived = [remoteId]
    for (const target of arrived) {
      for (const operations of inBatches(await deferred.waitingFor([target]))) {
        await lookAhead(this.#context, operations)
        for (const waiting of operations) {
          const error = await this.#attempt(waiting.remoteId, async () => {
            if (isWritten(await this.#resume(waiting))) arrived.push(waiting.remoteId)
          })
          if (error !== undefined) await deferred.markFailed(waiting.remoteId, error)
        }
      }
    }
  }

  async #resume({ table, remoteId, data, metaData, hash, user }: DeferredOperation): Promise<Outcome> {
    const identifier = new RecordInstanceIdentifier(table, remoteId)
    const operation = new UpsertRecordOperation(new RecordRepresentation(data, identifier), metaData)
    operation.setHash(hash)
    await this.#context.deferred.remove(remoteId)
    const outcome = await performOperation(this.#context, operation, user, { isResumed: true })
    await this.#finish(operation, outcome)

    const index = this.#sent.get(remoteId) ?? -1
    const result = this.#results[index]
    if (result) this.#results[index] = { ...result, outcome, ...uidIn(operation) }
    return outcome
  }

  async #completeRelationsTo(target: string): Promise<void> {
    const { relations, mappings } = this.#context
    for (const relation of await relations.naming([target])) {
      const error = await this.#attempt(relation.remoteId, () => this.#rewrite(relation))
      if (error === undefined) continue
      await relations.markFailed(relation, target, error)
      await mappings.forgetHash(relation.remoteId)
    }
  }

  /** Writes the whole list again, which puts the new item in its place. */
  async #rewrite(relation: SentRelation): Promise<void> {
    const context = this.#context
    const { remoteId, field, user } = relation
    const owner = await context.mappings.find(remoteId)
    if (owner?.record === undefined) return
    const sent = { [field]: await context.relations.itemsOf(relation) }
    try {
      const table = context.database.schema.table(owner.table)
      const { fields } = await resolveFields(context, table, remoteId, sent)
      await context.dataHandler(user).runAsStep({ data: { [owner.table]: { [owner.uid]: fields } } })
    } catch (error) {
      throw asSyncError(error, owner.table, remoteId)
    }
  }

  /**
   * Does work that was left by an operation on `remoteId`. If that came in this run, a failure fails the run, as it
   * would in any other order. If it came earlier, the failure must not block the target, and its message is returned.
   */
  async #attempt(remoteId: string, work: () => Promise<void>): Promise<string | undefined> {
    const { database, logger } = this.#context
    try {
      await (this.#sent.has(remoteId) ? work() : database.transaction(work))
      return undefined
    } catch (error) {
      const isOutage = error instanceof DatabaseError && ['busy', 'connection'].includes(error.details.reason)
      if (this.#sent.has(remoteId) || isOutage) throw error
      const message = error instanceof Error ? error.message : String(error)
      await database.afterCommit(() =>
        logger.error(
          `What waited of "${remoteId}" could not be written. Send it again, corrected. ${message}`,
        ),
      )
      return message
    }
  }
}

function isWritten(outcome: Outcome): boolean {
  return outcome === 'created' || outcome === 'updated'
}

function resultOf(operation: AbstractRecordOperation, outcome: Outcome): OperationResult {
  const identifier = operation.getRecordRepresentation().getRecordInstanceIdentifier()
  const language = identifier.getLanguageName()
  return {
    table: identifier.getTable(),
    remoteId: identifier.getRemoteId(),
    ...(language === undefined ? {} : { language }),
    outcome,
    ...uidIn(operation),
  }
}

function uidIn(operation: AbstractRecordOperation): { uid?: number } {
  return operation.getUid() === 0 ? {} : { uid: operation.getUid() }
}
