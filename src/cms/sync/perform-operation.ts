import type { User } from '../data-handler/index.ts'
import { asSyncError } from './as-sync-error.ts'
import type { DeferredOperation } from './deferred-operations.ts'
import { RecordOperationSetupEvent, StopRecordOperationException } from './events.ts'
import { deleteFile, restoreFile, writeFile } from './files/file-records.ts'
import { findRecord, type MappedRecord, type Mapping } from './find-mappings.ts'
import { hashOf } from './hash-of.ts'
import {
  type AbstractRecordOperation,
  CreateRecordOperation,
  DeleteRecordOperation,
  UpdateRecordOperation,
} from './operations.ts'
import { planWrite, type Wait, type Write } from './plan-write.ts'
import type { SyncContext } from './sync-context.ts'
import { SyncError } from './sync-error.ts'
import type { Outcome } from './types.ts'

/** Carries out one operation. What waits for its record is left to the caller. */
export async function performOperation(
  context: SyncContext,
  operation: AbstractRecordOperation,
  user: User,
  { isResumed = false } = {},
): Promise<Outcome> {
  try {
    return await new OperationSteps(context, operation, user).perform(isResumed)
  } catch (error) {
    throw asSyncError(error, operation.getTable(), operation.getRemoteId())
  }
}

class OperationSteps {
  readonly #context: SyncContext
  readonly #operation: AbstractRecordOperation
  readonly #user: User
  readonly #table: string
  readonly #remoteId: string

  constructor(context: SyncContext, operation: AbstractRecordOperation, user: User) {
    operation.getRecordRepresentation().getRecordInstanceIdentifier().resolveLanguage(context.site.languages)
    operation.begin({
      dataHandler: context.dataHandler(user),
      settings: context.transformations.settings,
      createRenderer: () => context.transformations.createRenderer(operation),
    })
    this.#context = context
    this.#operation = operation
    this.#user = user
    this.#table = operation.getTable()
    this.#remoteId = operation.getRemoteId()
  }

  async perform(isResumed: boolean): Promise<Outcome> {
    const operation = this.#operation
    await operation.getDataHandler().checkAccess(this.#table)
    const mapping = await this.#context.mappings.find(this.#remoteId)
    if (mapping?.record) this.#checkSameTable(mapping.table)
    operation.setUid(mapping?.record?.uid ?? 0)
    // Deferring forgets the hash, so a record that has one has nothing waiting.
    const earlier = isResumed || mapping?.hash ? undefined : await this.#context.deferred.find(this.#remoteId)
    if (earlier) this.#takeOver(earlier)
    const sent = { data: structuredClone(operation.getDataForDataHandler()), hash: operation.getHash() }
    if (!this.#passesSetup()) return 'stopped'

    const record = await this.#recordToWrite(mapping)
    if (earlier) await this.#context.deferred.remove(this.#remoteId)
    if (operation instanceof DeleteRecordOperation) return this.#delete(operation, mapping, record, earlier)

    const hash = hashOf([operation.getHash(), this.#context.transformations.hash])
    if (record && record.uid === mapping?.uid && hash === mapping.hash) return this.#leaveUnchanged()
    this.#checkExistence(record, earlier, mapping)
    const plan = this.#table === 'sys_file' ? undefined : await planWrite(this.#context, operation, record)
    if (plan && 'waitsFor' in plan) return this.#defer(sent, plan, mapping)

    const uid = await operation.execute(() =>
      plan ? this.#write(plan, record) : writeFile(this.#context, operation),
    )
    operation.setUid(uid)
    operation.isFirstOfItsRecord = !record || uid !== mapping?.uid || mapping.hash === ''
    await this.#context.mappings.save(
      this.#remoteId,
      { table: this.#table, uid, hash },
      mapping === undefined,
    )
    if (plan) await this.#keepRelations(plan, record, mapping)
    return record ? 'updated' : 'created'
  }

  /** An update adds to the deferred operation, and a create or delete replaces it. */
  #takeOver(earlier: DeferredOperation): void {
    const operation = this.#operation
    this.#checkSameTable(earlier.table)
    if (!hasRightsOf(this.#user, earlier.user)) {
      const problem =
        'An operation of a user with other rights waits on this remote ID. Try again once it has run.'
      throw new SyncError(4272, problem, { ...this.#subject(), reason: 'forbidden' })
    }
    if (operation instanceof CreateRecordOperation || operation instanceof DeleteRecordOperation) return
    operation.setDataForDataHandler({ ...earlier.data, ...operation.getDataForDataHandler() })
  }

  #passesSetup(): boolean {
    try {
      this.#context.events.dispatch(new RecordOperationSetupEvent(this.#operation))
      return true
    } catch (error) {
      if (error instanceof StopRecordOperationException) return false
      throw error
    }
  }

  /** The mapped record, or the one that a listener named. Rights count even if nothing will be written. */
  async #recordToWrite(mapping: Mapping | undefined): Promise<MappedRecord | undefined> {
    const uid = this.#operation.getUid()
    if (uid === 0) return undefined
    const record =
      uid === mapping?.uid ? mapping.record : await findRecord(this.#context.database, this.#table, uid)
    if (record === undefined) {
      throw new SyncError(4273, `A listener set the uid ${uid}, which no record has.`, {
        ...this.#subject(),
        reason: 'missing',
      })
    }
    if (this.#user.admin !== true) await this.#operation.getDataHandler().checkAccess(this.#table, uid)
    return record
  }

  #checkExistence(
    record: MappedRecord | undefined,
    earlier: DeferredOperation | undefined,
    mapping: Mapping | undefined,
  ): void {
    if (this.#operation instanceof CreateRecordOperation && mapping?.record) {
      throw new SyncError(4274, 'The record exists already. Update it instead.', {
        ...this.#subject(),
        reason: 'conflict',
      })
    }
    if (this.#operation instanceof UpdateRecordOperation && !record && !earlier) {
      throw new SyncError(4275, 'There is no such record. Create it first.', {
        ...this.#subject(),
        reason: 'missing',
      })
    }
  }

  #checkSameTable(table: string): void {
    if (table === this.#table) return
    const problem = `The remote ID belongs to a record of ${table}. Remote IDs are unique across tables.`
    throw new SyncError(4276, problem, { ...this.#subject(), reason: 'conflict' })
  }

  async #leaveUnchanged(): Promise<Outcome> {
    if (this.#table === 'sys_file') await restoreFile(this.#context, this.#operation)
    return 'unchanged'
  }

  async #defer(
    sent: Pick<DeferredOperation, 'data' | 'hash'>,
    { waitsFor, isDependent }: Wait,
    mapping: Mapping | undefined,
  ): Promise<Outcome> {
    const metaData = this.#operation.getMetaData()
    await this.#context.deferred.add(
      { ...this.#subject(), ...sent, metaData, isDependent, user: this.#user },
      waitsFor,
    )
    if (mapping) await this.#context.mappings.forgetHash(this.#remoteId)
    return 'deferred'
  }

  async #write({ pid, fields }: Write, record: MappedRecord | undefined): Promise<number> {
    const table = this.#table
    const dataHandler = this.#operation.getDataHandler()
    if (record === undefined) {
      const id = this.#operation.getUidPlaceholder()
      return Number((await dataHandler.runAsStep({ data: { [table]: { [id]: { ...fields, pid } } } }))[id])
    }
    // The move comes first, because it sets a sorting of its own.
    if (pid !== record.pid) await dataHandler.runAsStep({ cmd: { [table]: { [record.uid]: { move: pid } } } })
    await dataHandler.runAsStep({ data: { [table]: { [record.uid]: fields } } })
    return record.uid
  }

  async #keepRelations(
    { relations }: Write,
    record: MappedRecord | undefined,
    mapping: Mapping | undefined,
  ): Promise<void> {
    if (mapping) await this.#context.relations.remove(this.#remoteId, record && [...relations.keys()])
    await this.#context.relations.add(this.#remoteId, relations, this.#user)
  }

  async #delete(
    operation: DeleteRecordOperation,
    mapping: Mapping | undefined,
    record: MappedRecord | undefined,
    earlier: DeferredOperation | undefined,
  ): Promise<Outcome> {
    if (!mapping && !record && !earlier) {
      if (operation.ifExists) return 'unchanged'
      throw new SyncError(4277, 'There is no such record to delete.', {
        ...this.#subject(),
        reason: 'missing',
      })
    }
    if (mapping && !earlier) this.#checkSameTable(mapping.table)
    if (record) {
      const cmd = { [this.#table]: { [record.uid]: { delete: 1 as const } } }
      await operation.execute(async () => {
        if (this.#table === 'sys_file') await deleteFile(this.#context, operation)
        await operation.getDataHandler().runAsStep({ cmd })
      })
    }
    await this.#context.mappings.remove(this.#remoteId)
    await this.#dropDependents(this.#remoteId)
    return 'deleted'
  }

  /** Had they arrived in order, these records would have been deleted with their page or original. */
  async #dropDependents(remoteId: string): Promise<void> {
    const { deferred, mappings } = this.#context
    for (const waiting of await deferred.waitingFor([remoteId])) {
      if (!waiting.isDependent || !hasRightsOf(this.#user, waiting.user)) continue
      if (await mappings.exists(waiting.remoteId)) continue
      await deferred.remove(waiting.remoteId)
      await this.#dropDependents(waiting.remoteId)
    }
  }

  #subject(): { table: string; remoteId: string } {
    return { table: this.#table, remoteId: this.#remoteId }
  }
}

/** Whether `user` may write wherever `other` may. A deferred record has no page yet on which to check rights. */
function hasRightsOf(user: User, other: User): boolean {
  if (user.admin === true) return true
  if (other.admin === true) return false
  const hasPages = user.pages.includes(0) || other.pages.every((page) => user.pages.includes(page))
  return hasPages && other.tables.every((table) => user.tables.includes(table))
}
