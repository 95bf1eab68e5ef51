import { LimitError } from '../../base/errors/index.ts'
import { DataHandlerError } from '../data-handler/index.ts'
import { BeforeRecordOperationEventException } from './events.ts'
import { SyncError } from './sync-error.ts'

const STATEMENT_TOO_LARGE = 9560

/** Names the record as the sender knows it, in place of its uid or NEW id. */
export function asSyncError(error: unknown, table: string, remoteId: string): unknown {
  if (error instanceof BeforeRecordOperationEventException) {
    return new SyncError(4270, error.message, { table, remoteId, reason: 'invalid' }, { cause: error })
  }
  if (error instanceof LimitError && error.code === STATEMENT_TOO_LARGE) {
    const [problem = ''] = error.message.split('\n')
    return new SyncError(9561, problem, { table, remoteId, reason: 'tooLarge' }, { cause: error })
  }
  if (!(error instanceof DataHandlerError)) return error
  const { field, reason } = error.details
  const isAboutIt = error.details.table === table
  const problem = isAboutIt ? error.message.slice(error.message.indexOf(': ') + 2) : error.message
  return new SyncError(
    4271,
    problem,
    { table, remoteId, field: isAboutIt ? field : undefined, reason },
    { cause: error },
  )
}
