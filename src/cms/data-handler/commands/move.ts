import { inheritRelations } from '../copying/inherit-relations.ts'
import { checkNotInside, resolvePosition } from '../positions/positions.ts'
import { placeAt, placeTranslation } from '../positions/sorting.ts'
import { childrenOf } from '../records/dependents.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { keepSlugsUnique } from '../writing/slugs.ts'
import { updateRecord } from '../writing/write-record.ts'
import { type Command, readPaste } from './command.ts'

/** Moves a record, with its translations and inline children. A page's translation moves its original. */
export const move: Command = async (run, table, uid, value) => {
  const { target, update } = readPaste(table, uid, value)
  const named = await run.records.existing(table, uid)
  const original = table.name === 'pages' ? originalOf(table, named) : 0
  const record = original ? await run.records.existing(table, original) : named
  await run.access.checkRecord(table, record)
  const position = await resolvePosition(run, table, target, { table: table.name, record: uid, field: 'pid' })
  if (table.name === 'pages') await checkNotInside(run.pages, record.uid, position.pid)

  if (position.after?.uid !== record.uid) {
    const moved = await moveRecord(run, table, record, await placeAt(run, table, position))
    for (const translation of await run.records.translationsOf(table, [moved])) {
      await moveRecord(
        run,
        table,
        translation,
        await placeTranslation(run, table, moved, languageOf(table, translation)),
      )
    }
  }
  if (update === undefined) return
  await updateRecord(run, table, uid, update)
  inheritRelations(run, table, uid)
}

async function moveRecord(
  run: Run,
  table: Table,
  record: StoredRecord,
  place: Fields,
): Promise<StoredRecord> {
  const moved = await run.store.update(table, record.uid, place, 'move')
  if (moved.pid === record.pid) return moved
  await keepSlugsUnique(run, table, moved)
  if (table.name === 'pages') {
    if ((await run.pages.siteOf(table, record)) !== (await run.pages.siteOf(table, moved)))
      await enterSite(run, table, moved)
    return moved
  }
  for (const child of await childrenOf(run, table, record.uid, { withDeleted: true })) {
    await moveRecord(run, child.table, child.record, { pid: moved.pid })
  }
  return moved
}

/** What lies below a page comes along into the other site, where its slugs may be taken. */
async function enterSite(run: Run, pages: Table, page: StoredRecord): Promise<void> {
  for (const table of run.tables.values()) {
    if (table.slugs.length === 0) continue
    for (const record of await run.records.select(table, { pid: page.uid })) {
      await keepSlugsUnique(run, table, record)
      if (table === pages) await enterSite(run, pages, record)
    }
  }
}
