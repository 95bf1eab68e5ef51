import { setTimeout as sleep } from 'node:timers/promises'
import type { Database } from '../database/index.ts'

const BATCH_SIZE = 1000
/** Longer than a writer of another process waits between two tries for SQLite's lock. */
const PAUSE_MS = 25

interface TrimOptions {
  /** Unix time in seconds. */
  readonly before: number
  readonly isDryRun: boolean
  onProgress(entries: number): void
}

/** Removes old entries from `sys_history`, each batch in a short statement of its own, and gives their number. */
export async function trimHistory(
  { kysely }: Database,
  { before, isDryRun, onProgress }: TrimOptions,
): Promise<number> {
  let entries = 0
  for (let last = 0; ; ) {
    const rows = await kysely
      .selectFrom('sys_history')
      .select('uid')
      .where('uid', '>', last)
      .where('tstamp', '<', before)
      .orderBy('uid')
      .limit(BATCH_SIZE)
      .execute()
    const uids = rows.map(({ uid }) => Number(uid))
    if (uids.length > 0 && !isDryRun)
      await kysely.deleteFrom('sys_history').where('uid', 'in', uids).execute()
    entries += uids.length
    if (uids.length < BATCH_SIZE) return entries
    last = Math.max(...uids)
    onProgress(entries)
    if (!isDryRun) await sleep(PAUSE_MS)
  }
}
