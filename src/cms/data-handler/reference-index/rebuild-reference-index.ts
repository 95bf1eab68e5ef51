import { rejectUnknownOptions } from '../../../base/errors/index.ts'
import type { Database, Table } from '../../database/index.ts'
import { BATCH_SIZE } from '../records/batches.ts'
import { findReferences } from './find-references.ts'
import { insertReferences } from './reference.ts'
import { hasTypo3Index, removeOrphans, replaceEntries } from './typo3/replace-entries.ts'

/** How many of a table's records have been indexed. */
export interface RebuildProgress {
  readonly table: string
  readonly done: number
  readonly total: number
}

/** The options of `rebuildReferenceIndex`. */
export interface RebuildOptions {
  readonly onProgress?: ((progress: RebuildProgress) => void) | undefined
}

/**
 * Builds `sys_refindex` anew, in one transaction, and counts what it read and wrote. Use it after writing with SQL.
 *
 * @example
 * const { records, references } = await rebuildReferenceIndex(database)
 */
export async function rebuildReferenceIndex(
  database: Database,
  options: RebuildOptions = {},
): Promise<{ records: number; references: number }> {
  rejectUnknownOptions('rebuildReferenceIndex()', options, ['onProgress'])
  return database.writeExclusively(async () => {
    // TYPO3's index also holds what only TYPO3 could put back.
    const isTypo3 = hasTypo3Index(database)
    if (!isTypo3) await database.kysely.deleteFrom('sys_refindex').execute()
    const counts = { records: 0, references: 0 }
    for (const table of database.schema.tables.values()) {
      if (table.ctrl.internal) continue
      if (isTypo3) await removeOrphans(database, table)
      const rows = database.kysely.selectFrom(table.name)
      const counted = await rows.select(({ fn }) => fn.countAll().as('total')).executeTakeFirstOrThrow()
      let done = 0
      for await (const uids of uidsOf(database, table.name)) {
        counts.references += await (isTypo3 ? replaceEntries : addReferences)(database, table, uids)
        done += uids.length
        options.onProgress?.({ table: table.name, done, total: Number(counted.total) })
      }
      counts.records += done
    }
    return counts
  })
}

async function addReferences(database: Database, table: Table, uids: readonly number[]): Promise<number> {
  const references = await findReferences(database, table, uids)
  await insertReferences(database, references)
  return references.length
}

/** A part at a time: SQLite would hold up the process for as long as it takes to list a large table. */
async function* uidsOf({ kysely }: Database, table: string): AsyncGenerator<number[]> {
  const first = kysely.selectFrom(table).select('uid').orderBy('uid').limit(BATCH_SIZE)
  for (let rows = await first.execute(); rows.length > 0; ) {
    yield rows.map(({ uid }) => Number(uid))
    rows = rows.length < BATCH_SIZE ? [] : await first.where('uid', '>', rows.at(-1)?.uid).execute()
  }
}
