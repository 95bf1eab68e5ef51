import { isObject } from '../../base/configuration/index.ts'
import type { Fields } from '../data-handler/index.ts'
import {
  type AbstractRecordOperation,
  CreateRecordOperation,
  DeleteRecordOperation,
  UpdateRecordOperation,
  UpsertRecordOperation,
} from './operations.ts'
import { RecordInstanceIdentifier, RecordRepresentation } from './record-representation.ts'
import { SyncError } from './sync-error.ts'

const OPERATIONS = {
  POST: CreateRecordOperation,
  PUT: UpdateRecordOperation,
  PATCH: UpsertRecordOperation,
  DELETE: DeleteRecordOperation,
}

/** POST creates, PUT updates, PATCH does either, and DELETE deletes. */
export type SyncMethod = keyof typeof OPERATIONS

/** What a URL or a command line says about the records. Without `remoteId`, the body is a batch. */
export interface OperationAddress {
  readonly table?: string | undefined
  readonly remoteId?: string | undefined
  readonly language?: string | number | undefined
}

/**
 * The operations in a body of `{ data, metaData }`. `data` holds the fields, keyed by whatever the address leaves
 * out: the table, then the remote ID. A batch of deletes may list its remote IDs instead, and passes over unknown ones.
 *
 * @example
 * parseOperations('PATCH', { table: 'pages' }, { data: { shop: { pid: 'home', title: 'Shop' } } })
 */
export function parseOperations(
  method: SyncMethod,
  { table, remoteId, language }: OperationAddress,
  body: unknown,
): AbstractRecordOperation[] {
  return [...eachOperation(method, { table, remoteId, language }, body)]
}

/** The same one by one, for a caller that must not be held up by a large batch. */
export function* eachOperation(
  method: SyncMethod,
  { table, remoteId, language }: OperationAddress,
  body: unknown,
): Generator<AbstractRecordOperation> {
  if (!Object.hasOwn(OPERATIONS, method)) {
    throw new SyncError(4220, `"${method}" is no operation. Use POST, PUT, PATCH or DELETE.`, {
      reason: 'invalid',
    })
  }
  const { data, metaData } = readBody(body ?? {})
  const operation = (name: string, id: string, fields: unknown): AbstractRecordOperation => {
    const identifier = new RecordInstanceIdentifier(name, id, language)
    if (method === 'DELETE') {
      // A batch is all or nothing, so one record that is gone already would keep all others from being deleted.
      const ifExists = remoteId === undefined
      return new DeleteRecordOperation(new RecordRepresentation({}, identifier), { ifExists })
    }
    return new OPERATIONS[method](new RecordRepresentation(fields as Fields, identifier), metaData)
  }

  if (remoteId !== undefined) {
    if (table !== undefined) return yield operation(table, remoteId, data)
    throw new SyncError(4221, 'A remote ID needs its table.', { remoteId, reason: 'invalid' })
  }
  const tables = table === undefined ? data : { [table]: data }
  if (!isObject(tables)) {
    const problem = 'Without a table, "data" is keyed by table and remote ID: { "pages": { "shop": { … } } }.'
    throw new SyncError(4222, problem, { reason: 'invalid' })
  }
  for (const [name, records] of Object.entries(tables)) {
    for (const [id, fields] of recordsIn(method, name, records)) yield operation(name, id, fields)
  }
}

function readBody(body: unknown): { data: unknown; metaData: Fields } {
  if (!isObject(body)) {
    throw new SyncError(4223, 'The body is an object: { "data": { … }, "metaData": { … } }.', {
      reason: 'invalid',
    })
  }
  const { data, metaData = {}, ...others } = body
  const [other] = Object.keys(others)
  if (other !== undefined) {
    const problem = `The body takes "data" and "metaData", not "${other}". Put fields and records inside "data".`
    throw new SyncError(4224, problem, { reason: 'invalid' })
  }
  if (!isObject(metaData)) throw new SyncError(4225, '"metaData" must be an object.', { reason: 'invalid' })
  return { data, metaData }
}

function recordsIn(method: SyncMethod, table: string, records: unknown): [string, unknown][] {
  if (isObject(records)) return Object.entries(records)
  if (method === 'DELETE' && Array.isArray(records)) return records.map((remoteId) => [remoteId, {}])
  const problem = 'The records of a batch are keyed by remote ID: { "shop": { … } }.'
  throw new SyncError(4226, problem, { table, reason: 'invalid' })
}
