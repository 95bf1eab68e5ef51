import { PagewrightError } from '../../base/errors/index.ts'
import type { DataHandlerErrorReason } from '../data-handler/index.ts'

/** DataHandler's reasons, a remote ID or file name that is taken (`conflict`), or a limit (`tooLarge`). */
export type SyncErrorReason = DataHandlerErrorReason | 'conflict' | 'tooLarge'

type Details = {
  reason: SyncErrorReason
  table?: string | undefined
  remoteId?: string | undefined
  field?: string | undefined
}

/**
 * An operation was refused, and nothing of its run was written.
 *
 * @example
 * if (error instanceof SyncError && error.details.reason === 'conflict') log(error.details.remoteId)
 */
export class SyncError extends PagewrightError<Details> {
  constructor(code: number, problem: string, details: Details, options?: ErrorOptions) {
    const { table, remoteId, field } = details
    const record = [table, remoteId && JSON.stringify(remoteId)].filter(Boolean).join(' ')
    const place = field === undefined ? record : `${record}, field "${field}"`
    super(code, place === '' ? problem : `${place}: ${problem}`, details, options)
  }
}
