import { PagewrightError } from '../../base/errors/index.ts'

/**
 * Why a run failed: a bad value or command (`invalid`), a table, field or command that does not exist (`unknown`),
 * a record that does not exist (`missing`), or a right that the user lacks (`forbidden`).
 */
export type DataHandlerErrorReason = 'invalid' | 'unknown' | 'missing' | 'forbidden'

/** The place that an error names. `record` is a uid or a NEW id. */
export type Subject = {
  table: string
  record?: number | string | undefined
  field?: string | undefined
}

/**
 * A run was refused, and nothing of it was written. The message starts with the table, the record and the field.
 *
 * @example
 * if (error instanceof DataHandlerError && error.details.reason === 'forbidden') res.sendStatus(403)
 */
export class DataHandlerError extends PagewrightError<Subject & { reason: DataHandlerErrorReason }> {
  constructor(
    code: number,
    problem: string,
    { table, record, field, reason }: Subject & { reason: DataHandlerErrorReason },
    options?: ErrorOptions,
  ) {
    const place = `${table}${record === undefined ? '' : `:${record}`}${field === undefined ? '' : `, field "${field}"`}`
    super(code, `${place}: ${problem}`, { table, record, field, reason }, options)
  }
}
