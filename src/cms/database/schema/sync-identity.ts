import { type Kysely, sql } from 'kysely'
import type { DialectName } from '../dialects/dialect.ts'

/** Call it after inserting rows with uids of their own: only PostgreSQL does not count on from them by itself. */
export async function syncIdentity<Tables>(
  kysely: Kysely<Tables>,
  dialect: DialectName,
  table: string,
): Promise<void> {
  if (dialect !== 'postgres') return
  const sequence = sql`pg_get_serial_sequence(quote_ident(${table}), 'uid')::regclass`
  await sql`
    select setval(${sequence}, max(uid)) from ${sql.id(table)}
    having max(uid) > coalesce(pg_sequence_last_value(${sequence}), 0)`.execute(kysely)
}
