import type { Fields } from '../data-handler/index.ts'
import type { Table } from '../database/index.ts'
import type { MappedRecord } from './find-mappings.ts'
import type { AbstractRecordOperation } from './operations.ts'
import { PAGE, type ResolvedFields, referencesIn, resolveFields, uidsOf } from './references.ts'
import { splitLanguage } from './remote-id.ts'
import type { SyncContext } from './sync-context.ts'
import { SyncError } from './sync-error.ts'

/** The remote ID that an operation must wait for. */
export interface Wait {
  readonly waitsFor: string
  readonly isDependent: boolean
}

/** What DataHandler is to write, and on which page. */
export interface Write extends Omit<ResolvedFields, 'waitsFor'> {
  readonly pid: number
}

type Position = { pid: number; fields: Fields }

/** Turns an operation into uids and fields. `record` is the one to update, if there is one. */
export async function planWrite(
  context: SyncContext,
  operation: AbstractRecordOperation,
  record: MappedRecord | undefined,
): Promise<Write | Wait> {
  const table = context.database.schema.table(operation.getTable())
  const { pid, ...data } = await context.transformations.apply(operation)
  const { fields, relations, waitsFor } = await resolveFields(context, table, operation.getRemoteId(), data)
  const isTranslation = Boolean(operation.getLanguage()?.languageId)
  const position = isTranslation
    ? await besideOriginal(context, table, operation)
    : await onPage(context, operation, operation.getStoragePid() ?? pid ?? record?.pid)
  if ('waitsFor' in position) return position
  if (waitsFor !== undefined) return { waitsFor, isDependent: false }
  if (record) return { pid: isTranslation ? record.pid : position.pid, fields, relations }
  return { pid: position.pid, fields: { ...position.fields, ...fields }, relations }
}

async function onPage(
  context: SyncContext,
  operation: AbstractRecordOperation,
  given: unknown,
): Promise<Position | Wait> {
  const place = { table: operation.getTable(), remoteId: operation.getRemoteId(), field: 'pid' }
  const [page] = referencesIn(given ?? (await defaultPage(context, operation)), PAGE, place)
  if (page === undefined || page === place.remoteId) {
    const problem = 'The record needs a page. Give the remote ID or uid of another page, or set "storagePid".'
    throw new SyncError(4260, problem, { ...place, reason: 'invalid' })
  }
  const [pid] = await uidsOf(context, [page], PAGE, place)
  return pid === undefined ? { waitsFor: String(page), isDependent: true } : { pid, fields: {} }
}

async function defaultPage(
  context: SyncContext,
  operation: AbstractRecordOperation,
): Promise<number | string | undefined> {
  const { name, ctrl } = context.database.schema.table(operation.getTable())
  if (ctrl.rootLevel === 1) return 0
  const page = (await context.transformations.storagePid(operation)) ?? context.storagePid
  // A page at the top starts another site, which should not happen by oversight.
  return page ?? (ctrl.rootLevel === -1 && name !== 'pages' ? 0 : undefined)
}

async function besideOriginal(
  context: SyncContext,
  table: Table,
  operation: AbstractRecordOperation,
): Promise<Position | Wait> {
  const subject = { table: table.name, remoteId: operation.getRemoteId() }
  const { languageField, transOrigPointerField, translationSource, sortby } = table.ctrl
  if (!languageField || !transOrigPointerField) {
    throw new SyncError(4261, 'This table has no translations. Leave the language out.', {
      ...subject,
      reason: 'invalid',
    })
  }
  const { plain, languageId } = splitLanguage(subject.remoteId)
  const original = await context.mappings.find(plain)
  if (original?.record === undefined) return { waitsFor: plain, isDependent: true }
  if (original.table !== table.name) {
    const problem = `Its original is a record of ${original.table}. Use another remote ID.`
    throw new SyncError(4262, problem, { ...subject, reason: 'conflict' })
  }
  const fields: Fields = { [languageField]: languageId, [transOrigPointerField]: original.uid }
  if (translationSource) fields[translationSource] = original.uid
  if (sortby) fields[sortby] = original.record.sorting
  return { pid: original.record.pid, fields }
}
