import type { AnyKysely } from './session/create-kysely.ts'

/** How our entries' `correlation_id` begins in TYPO3's history: its own prefix, then "page" in hexadecimal. */
export const OWN_CORRELATION = '0400$70616765'

/** The uid of the last entry in the history, or 0. */
export async function lastHistoryEntry(sql: AnyKysely): Promise<number> {
  const row = await sql
    .selectFrom('sys_history')
    .select('uid')
    .orderBy('uid', 'desc')
    .limit(1)
    .executeTakeFirst()
  return Number(row?.uid ?? 0)
}

/** Whether TYPO3 has written after the entry `from`, up to and with `to`, or the database has been put back. */
export async function hasForeignEntries(sql: AnyKysely, from: number, to: number): Promise<boolean> {
  if (to <= from) return to < from
  const entries = sql.selectFrom('sys_history').select('uid').where('uid', '>', from).where('uid', '<=', to)
  const foreign = entries.where('correlation_id', 'not like', `${OWN_CORRELATION}%`)
  return (await foreign.limit(1).executeTakeFirst()) !== undefined
}
