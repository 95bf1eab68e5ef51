import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { pick } from '../records/fields.ts'
import type { Records } from '../records/records.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'

/** The values that a translation has from its original, whatever was given for them. */
export async function inheritedValues(records: Records, table: Table, record: Fields): Promise<Fields> {
  const uid = originalOf(table, record)
  const original = uid === 0 ? undefined : await records.find(table, uid)
  return original ? pick(original, table.inherited) : {}
}

/** Throws unless the record that `record` names as its original can be one, and the user may write it. */
export async function checkOriginal(
  run: Run,
  table: Table,
  record: StoredRecord,
  { record: id }: Subject,
): Promise<void> {
  const subject = { table: table.name, record: id, field: table.translation?.original }
  const original = await run.records.existing(table, originalOf(table, record), { subject })
  await run.access.checkRecord(table, original)
  if (original.uid === record.uid || originalOf(table, original) !== 0) {
    const problem = `Record ${original.uid} cannot be the original. Name another record, in the default language.`
    throw new DataHandlerError(9500, problem, { ...subject, reason: 'invalid' })
  }
}

/** Throws when the original cannot get a translation into the language. */
export async function checkTranslatable(
  records: Records,
  table: Table,
  original: StoredRecord,
  language: number,
): Promise<void> {
  const details = {
    table: table.name,
    record: original.uid,
    field: table.ctrl.languageField,
    reason: 'invalid',
  } as const
  if (table.translation === undefined || languageOf(table, original) > 0) {
    const problem =
      'Only a record in the default language, of a table with language fields, can be translated.'
    throw new DataHandlerError(9501, problem, details)
  }
  const [existing] = await records.translationsOf(table, [original], language)
  if (existing) {
    const problem = `Record ${existing.uid} is its translation into language ${language} already. Update or delete that one.`
    throw new DataHandlerError(9502, problem, details)
  }
}
