import { type Kysely, sql } from 'kysely'
import { ConfigurationError, DatabaseError, type Logger } from '../../../../base/errors/index.ts'
import type { Dialect } from '../../dialects/dialect.ts'
import { lockTimedOut } from '../../session/writer-limits.ts'
import { inspect } from '../fitting/inspect.ts'
import type { Schema } from '../schema.ts'
import type { Table } from '../table.ts'
import { CHANGES_TABLE } from '../tables/changes.ts'
import { EDITORS } from './editors.ts'
import { type Migration, migrateTable } from './migrate-table.ts'
import { migrateTables } from './migrate-tables.ts'
import type { Session } from './schema-editor.ts'

/** Raised when a release stores records in a way that the one before would misread. */
const FORMAT_VERSION = 2
const FORMAT_TABLE: Table = {
  name: 'pagewright_format',
  ctrl: { internal: true },
  columns: new Map([['version', { type: 'passthrough', default: 0 }]]),
  indexes: [],
}

/** As SQLite, PostgreSQL and MySQL say it. */
const MAY_NOT_CHANGE =
  /readonly database|permission denied|must be owner|command denied|read-only transaction/

/** Adds the tables, columns and indexes of `schema` that are missing, and widens columns. It never drops or narrows. */
export async function migrate<Tables>(
  kysely: Kysely<Tables>,
  dialect: Dialect,
  schema: Schema,
  logger: Logger,
  report: Migration['report'],
): Promise<void> {
  try {
    await migrateTo(FORMAT_VERSION, kysely, dialect, schema, report)
  } catch (error) {
    if (!(error instanceof DatabaseError && MAY_NOT_CHANGE.test(error.message))) throw error
    // An app that may only read could always call this at its start, as long as nothing that it uses was missing.
    const present = await inspect(kysely, dialect.name, schema)
    if (present === schema || present.isTypo3) throw error
    await migrateTo(1, kysely, dialect, present, report)
    logger.warn(
      `The database stays at format 1, without the columns of format ${FORMAT_VERSION}, because this process may not change it. Run "pagewright migrate" with the right to do so.`,
    )
  }
}

async function migrateTo<Tables>(
  format: number,
  kysely: Kysely<Tables>,
  { name, writeLock }: Dialect,
  schema: Schema,
  report: Migration['report'],
): Promise<void> {
  const editor = EDITORS[name]
  await (kysely as Session).connection().execute(async (session) => {
    let isLocked = false
    // A server puts all readers of a table behind a change that waits for a writer. So we wait for the writer first.
    const waitForWriters = async (): Promise<void> => {
      if (writeLock === undefined || isLocked) return
      isLocked = (await sql.raw<{ taken: number }>(writeLock.take).execute(session)).rows[0]?.taken === 1
      if (!isLocked) throw lockTimedOut()
    }
    try {
      await editor.exclusively(session, async () => {
        const migration = { session, editor, beforeChange: waitForWriters, report }
        await migrateTable(migration, FORMAT_TABLE)
        const version = await readFormat(session)
        // The first databases of format 1 have no change log, and work without it.
        if (format > 1) await migrateTable(migration, CHANGES_TABLE)
        await migrateTables(migration, schema)
        await writeFormat(session, version, format)
      })
    } finally {
      if (isLocked && writeLock?.release) await sql.raw(writeLock.release).execute(session)
    }
  })
}

async function readFormat(session: Session): Promise<number | undefined> {
  const { rows } = await sql<{ version: number }>`select version from ${sql.id(FORMAT_TABLE.name)}`.execute(
    session,
  )
  const version = rows[0]?.version
  if (version === undefined || version <= FORMAT_VERSION) return version
  const message = `The database has format ${version}, and this Pagewright knows format ${FORMAT_VERSION}. Update Pagewright.`
  throw new ConfigurationError(9222, message, { version })
}

async function writeFormat(session: Session, before: number | undefined, format: number): Promise<void> {
  const table = sql.id(FORMAT_TABLE.name)
  if (before === undefined) await sql`insert into ${table} (version) values (${format})`.execute(session)
  else if (before < format) await sql`update ${table} set version = ${format}`.execute(session)
}
