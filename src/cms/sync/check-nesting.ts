import { DEEPEST_JSON, nestsDeeperThan } from '../../base/text/index.ts'
import type { Fields } from '../data-handler/index.ts'
import { SyncError } from './sync-error.ts'

/** Refuses values that are too deep to be hashed and stored. */
export function checkNesting(values: Readonly<Fields>, subject: { table?: string; remoteId: string }): void {
  const field = Object.keys(values).find((name) => nestsDeeperThan(DEEPEST_JSON, values[name]))
  if (field === undefined) return
  const problem = `The value is nested more than ${DEEPEST_JSON} levels deep. Send flatter data.`
  throw new SyncError(9580, problem, { ...subject, field, reason: 'invalid' })
}
