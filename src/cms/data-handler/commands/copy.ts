import { Copier, hiddenAtCopy } from '../copying/copier.ts'
import { inheritRelations } from '../copying/inherit-relations.ts'
import { labelOfCopy } from '../copying/labels.ts'
import { DataHandlerError } from '../data-handler-error.ts'
import { resolvePosition } from '../positions/positions.ts'
import { placeAt, placeTranslation } from '../positions/sorting.ts'
import { pick } from '../records/fields.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { StoredRecord } from '../types.ts'
import { updateRecord } from '../writing/write-record.ts'
import { type Command, readPaste } from './command.ts'

/** Copies a record with its translations; a page also with its records and `copyTree` levels of subpages. */
export const copy: Command = async (run, table, uid, value) => {
  const { target, update } = readPaste(table, uid, value)
  const record = await run.records.existing(table, uid)
  if (table.name === 'pages' && originalOf(table, record)) {
    const problem = `This page is a translation. Copy its original, page ${originalOf(table, record)}.`
    throw new DataHandlerError(9510, problem, { table: table.name, record: uid, reason: 'invalid' })
  }
  const position = await resolvePosition(run, table, target, { table: table.name, record: uid, field: 'pid' })
  const copier = new Copier(run)
  const root = await copier.copy(
    { table, record },
    {
      ...hiddenAtCopy(table),
      ...(await labelOfCopy(run.records, table, record, position.pid)),
      ...(position.after && pick(position.after, table.ctrl.copyAfterDuplFields ?? [])),
      ...(await placeAt(run, table, position)),
    },
  )

  // A copy that took on its neighbour's language is no original any more.
  if (table.translation && languageOf(table, root) <= 0) {
    for (const translation of await run.records.translationsOf(table, [record])) {
      await checkPageHasLanguage(run, table, translation, position.pid)
      await copier.copy(
        { table, record: translation },
        {
          ...hiddenAtCopy(table),
          ...(await labelOfCopy(run.records, table, translation, position.pid)),
          ...(await placeTranslation(run, table, root, languageOf(table, translation))),
          [table.translation.original]: root.uid,
        },
      )
    }
  }
  if (table.name === 'pages') await copier.copyContents(uid, root.uid, run.handler.copyTree)
  await copier.finish({ remap: true })
  if (update === undefined) return
  await updateRecord(run, table, root.uid, update)
  inheritRelations(run, table, root.uid)
}

/** TYPO3 reports this too, but keeps the copy of the original. Here a run is all or nothing. */
async function checkPageHasLanguage(
  run: Run,
  table: Table,
  translation: StoredRecord,
  pid: number,
): Promise<void> {
  if (table.name === 'pages' || pid === 0 || pid === translation.pid) return
  const pages = run.table('pages')
  const language = languageOf(table, translation)
  if (
    (await run.records.translationsOf(pages, [await run.records.existing(pages, pid)], language)).length > 0
  )
    return
  const problem = `The record has a translation into language ${language}, but page ${pid} has none. Localize the page first.`
  throw new DataHandlerError(9511, problem, {
    table: table.name,
    record: originalOf(table, translation),
    field: 'pid',
    reason: 'invalid',
  })
}
