import type { Database, Table } from '../../database/index.ts'
import { hasCategories, ITEMS_FIELD, referencesToItems } from './category-references.ts'
import { findParents } from './find-parents.ts'
import { findReferences } from './find-references.ts'
import { batchesOf, insertReferences } from './reference.ts'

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
  const definition = database.schema.table(table)
  const changed = [...new Set(uids)]
  if (changed.length === 0 || definition.ctrl.internal) return
  await database.transaction(async () => {
    await database.lockForWriting()
    const parents = await findParents(database, table, changed)
    await replaceReferences(database, definition, changed)
    for (const [parentTable, parentUids] of parents) {
      await replaceReferences(database, database.schema.table(parentTable), [...parentUids])
    }
    if (hasCategories(definition)) await replaceCategoryReferences(database, definition, changed)
  })
}

async function replaceReferences(database: Database, table: Table, uids: readonly number[]): Promise<void> {
  for (const batch of batchesOf(uids)) {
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
  for (const batch of batchesOf(uids)) {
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
