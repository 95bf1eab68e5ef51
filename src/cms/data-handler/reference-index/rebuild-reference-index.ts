import { rejectUnknownOptions } from '../../../base/errors/index.ts'
import type { Database } from '../../database/index.ts'
import { inBatches } from '../records/batches.ts'
import { findReferences } from './find-references.ts'
import { insertReferences } from './reference.ts'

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
    await database.kysely.deleteFrom('sys_refindex').execute()
    const counts = { records: 0, references: 0 }
    for (const table of database.schema.tables.values()) {
      if (table.ctrl.internal) continue
      const rows = await database.kysely.selectFrom(table.name).select('uid').orderBy('uid').execute()
      let done = 0
      for (const uids of inBatches(rows.map(({ uid }) => Number(uid)))) {
        const references = await findReferences(database, table, uids)
        await insertReferences(database, references)
        counts.references += references.length
        done += uids.length
        options.onProgress?.({ table: table.name, done, total: rows.length })
      }
      counts.records += done
    }
    return counts
  })
}
