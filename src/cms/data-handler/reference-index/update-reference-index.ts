import type { Database, Table } from '../../database/index.ts'
import { inBatches } from '../records/batches.ts'
import { hasCategories, ITEMS_FIELD, referencesToItems } from './category-references.ts'
import { findParents } from './find-parents.ts'
import { findReferences } from './find-references.ts'
import { insertReferences } from './reference.ts'
import { hasTypo3Index, refreshEntriesTo, replaceEntries } from './typo3/replace-entries.ts'

/**
 * Brings `sys_refindex` up to date for records that were added, changed, deleted or removed, and for the categories
 * and parents that list them. DataHandler does this by itself.
 *
 * @example
 * await updateReferenceIndex(database, 'tt_content', [12, 13])
 */
export async function updateReferenceIndex(
  database: Database,
  table: string,
  uids: Iterable<number>,
): Promise<void> {
  const changed = [...new Set(uids)]
  await database.writeExclusively(() => reindex(database, table, changed))
}

/** The same for a caller that is in a transaction and holds the write lock. */
export async function reindex(database: Database, table: string, uids: readonly number[]): Promise<void> {
  const definition = database.schema.table(table)
  if (uids.length === 0 || definition.ctrl.internal) return
  const parents = await findParents(database, table, uids)
  await replaceReferences(database, definition, uids)
  for (const [parentTable, parentUids] of parents) {
    await replaceReferences(database, database.schema.table(parentTable), [...parentUids])
  }
  if (hasTypo3Index(database)) await refreshEntriesTo(database, definition, uids)
  else if (hasCategories(definition)) await replaceCategoryReferences(database, definition, uids)
}

async function replaceReferences(database: Database, table: Table, uids: readonly number[]): Promise<void> {
  for (const batch of inBatches(uids)) {
    if (hasTypo3Index(database)) {
      await replaceEntries(database, table, batch)
      continue
    }
    await database.kysely
      .deleteFrom('sys_refindex')
      .where('tablename', '=', table.name)
      .where('recuid', 'in', batch)
      .execute()
    await insertReferences(database, await findReferences(database, table, batch))
  }
}

/** Only these records' entries are replaced, so the work does not grow with the size of a category. */
async function replaceCategoryReferences(
  database: Database,
  table: Table,
  uids: readonly number[],
): Promise<void> {
  for (const batch of inBatches(uids)) {
    await database.kysely
      .deleteFrom('sys_refindex')
      .where('ref_uid', 'in', batch)
      .where((expression) =>
        expression.and({ ref_table: table.name, tablename: 'sys_category', field: ITEMS_FIELD }),
      )
      .execute()
    await insertReferences(database, await referencesToItems(database, table, batch))
  }
}
