import { ConfigurationError, rejectUnknownOptions } from '../../../base/errors/index.ts'

/** How much one request may carry. More is answered with 413. */
export interface RecordApiLimits {
  /** In bytes. Default: 32 MiB. */
  bodySize: number
  /** Operations in one batch. Default: 2,000. */
  batchLength: number
}

const DEFAULTS: RecordApiLimits = { bodySize: 32 * 1024 * 1024, batchLength: 2000 }

export function checkLimits(limits: Partial<RecordApiLimits> = {}): RecordApiLimits {
  rejectUnknownOptions('The option "limits" of recordApi()', limits, Object.keys(DEFAULTS))
  const { bodySize = DEFAULTS.bodySize, batchLength = DEFAULTS.batchLength } = limits
  for (const [name, value] of Object.entries({ bodySize, batchLength })) {
    if (Number.isInteger(value) && value > 0) continue
    const message = `recordApi() needs a whole number above 0 as limits.${name}, not ${JSON.stringify(value)}.`
    throw new ConfigurationError(4504, message, { option: name })
  }
  return { bodySize, batchLength }
}
