import { Copier, hiddenAtCopy } from '../copying/copier.ts'
import { fit } from '../copying/labels.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { placeTranslation } from '../positions/sorting.ts'
import { pick } from '../records/fields.ts'
import { isId } from '../records/ids.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, Language, StoredRecord } from '../types.ts'
import { checkTranslatable } from '../writing/translations.ts'
import type { Command } from './command.ts'

/** A translated page starts without these, so that no text of the other language slips into menus or meta tags. */
const PAGE_TEXTS = ['subtitle', 'nav_title', 'abstract', 'description', 'keywords']

/** Translates a record and its inline children. A translation can be the source of another. */
export const localize: Command = (run, table, uid, value) => translate(run, table, uid, value, true)

/** The same, but the copies have no original: TYPO3's free mode. A page's translation always has one. */
export const copyToLanguage: Command = (run, table, uid, value) =>
  translate(run, table, uid, value, table.name === 'pages')

async function translate(
  run: Run,
  table: Table,
  uid: number,
  value: unknown,
  isConnected: boolean,
): Promise<void> {
  const language = findLanguage(run, value, {
    table: table.name,
    record: uid,
    field: table.ctrl.languageField,
  })
  const record = await run.records.existing(table, uid)
  await run.access.checkRecord(table, record)
  const original = await run.records.existing(table, originalOf(table, record) || uid)
  if (isConnected || languageOf(table, original) <= 0) {
    await checkTranslatable(run.records, table, original, language.languageId)
  }
  if (!isConnected) await checkNotCopied(run, table, record, language)

  const copier = translator(run, language, isConnected)
  await copier.copy(
    { table, record },
    {
      ...hiddenAtCopy(table),
      ...(table.name === 'pages' && pick(table.defaults, PAGE_TEXTS)),
      ...(await placeTranslation(run, table, original, language.languageId)),
    },
  )
  await copier.finish({ remap: false })
}

/** Makes copies in a language. Those that are connected name their original. */
export function translator(run: Run, language: Language, isConnected: boolean): Copier {
  return new Copier(run, (table, source) => translatedValues(table, source, language, isConnected))
}

/** Without an original, only `translationSource` tells that the page has the record in this language. */
async function checkNotCopied(
  run: Run,
  table: Table,
  record: StoredRecord,
  { languageId }: Language,
): Promise<void> {
  const { languageField: field, translationSource } = table.ctrl
  const [copy] =
    field && translationSource
      ? await run.records.select(table, {
          pid: record.pid,
          [field]: languageId,
          [translationSource]: record.uid,
        })
      : []
  const existing = languageOf(table, record) === languageId ? record : copy
  if (existing === undefined) return
  const problem = `It exists in language ${languageId} already, as record ${existing.uid}. Update that one, or use copy.`
  throw new DataHandlerError(7610, problem, {
    table: table.name,
    record: record.uid,
    field,
    reason: 'invalid',
  })
}

export function findLanguage({ options: { languages } }: Run, value: unknown, subject: Subject): Language {
  const languageId = typeof value === 'string' ? Number(value) : value
  if (isId(languageId) && languageId > 0) {
    const language = languages
      ? languages.find((known) => known.languageId === languageId)
      : { languageId, title: `language ${languageId}` }
    if (language) return language
  }
  const problem =
    'The command takes the id of a language other than the default one, from the option "languages".'
  throw new DataHandlerError(9520, problem, { ...subject, reason: 'invalid' })
}

function translatedValues(
  table: Table,
  source: StoredRecord,
  { languageId, title }: Language,
  isConnected: boolean,
): Fields {
  if (table.translation === undefined) return {}
  const values: Fields = {
    [table.translation.language]: languageId,
    [table.translation.original]: isConnected ? originalOf(table, source) || source.uid : 0,
  }
  if (table.ctrl.translationSource) values[table.ctrl.translationSource] = source.uid
  for (const [field, column] of table.columns) {
    const text = source[field]
    const isMarked = column.l10n_mode === 'prefixLangTitle' && typeof text === 'string' && text !== ''
    if (column.type === 'slug') values[field] = ''
    else if (isMarked) values[field] = fit(table, field, `[Translate to ${title}:] ${text}`)
  }
  return values
}
