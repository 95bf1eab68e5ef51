import { Pacer } from '../../database/index.ts'
import type { AbstractRecordOperation } from '../operations.ts'
import { eachOperation, type SyncMethod } from '../parse-operations.ts'
import { SyncError } from '../sync-error.ts'
import { addressOf } from './entry-point.ts'
import type { HttpRequestRouterHandleByEvent } from './http-events.ts'
import { RequestError } from './request-error.ts'

const METHODS: readonly SyncMethod[] = ['POST', 'PUT', 'PATCH', 'DELETE']

/** The operations that a request asks for, as the listeners have left it. */
export async function operationsOf(
  event: HttpRequestRouterHandleByEvent,
  limit: number,
): Promise<AbstractRecordOperation[]> {
  const operations = await parse(event)
  if (operations.length <= limit) return operations
  const message = `The batch has ${operations.length} records, and the limit is ${limit}. Split it, or raise limits.batchLength.`
  throw new RequestError(4540, message, { status: 413 })
}

async function parse(event: HttpRequestRouterHandleByEvent): Promise<AbstractRecordOperation[]> {
  const { method, body } = event.getRequest()
  const pacer = new Pacer()
  const operations: AbstractRecordOperation[] = []
  try {
    for (const operation of eachOperation(checkMethod(method), addressOf(event.getEntryPointParts()), body)) {
      operations.push(operation)
      await pacer.pause()
    }
    return operations
  } catch (cause) {
    if (!(cause instanceof SyncError)) throw cause
    // No record has been looked at yet, so it is the request that is malformed.
    throw new RequestError(4541, cause.message, { status: 400 }, { cause })
  }
}

function checkMethod(method: string): SyncMethod {
  const known = METHODS.find((name) => name === method)
  if (known !== undefined) return known
  const Allow = METHODS.join(', ')
  throw new RequestError(4542, `${method} is not offered. Use one of ${Allow}.`, {
    status: 405,
    headers: { Allow },
  })
}
