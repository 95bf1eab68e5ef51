import { pick } from '../records/fields.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'

/** For each field, whether a translation takes it from its original (`parent`) or has its own (`custom`). */
const STATE = 'l10n_state'
const PAGE_FIELDS = [
  ...[
    'nav_hide',
    'url',
    'lastUpdated',
    'newUntil',
    'no_search',
    'shortcut',
    'shortcut_mode',
    'content_from_pid',
  ],
  ...['author', 'author_email', 'media', 'starttime', 'endtime', 'og_image', 'twitter_image'],
]
/** What editors do not translate, so that TYPO3 keeps no earlier value of it. */
const BOOKKEEPING = /^(?:t3ver_|perms_|l1[08]n_(?:state|diffsource)$|SYS_LASTCHANGED$)/

/** One write to a translation. */
export interface TranslationWrite {
  /** The record as it will be. */
  readonly record: StoredRecord
  /** The record as it was, or what a copy starts with. */
  readonly before: Fields
  /** The fields that the user has given, relations too. */
  readonly given: readonly string[]
}

/** The fields that a translation takes from its original by its `l10n_state`. */
export function followedFields(table: Table, translation: Fields): string[] {
  const state = stateOf(table, translation)
  return Object.keys(state).filter((field) => state[field] === 'parent' && table.columns.has(field))
}

/** A translation's `l10n_state`, the values that follow from it, and its note of the original's values. */
export async function translationValues(run: Run, table: Table, write: TranslationWrite): Promise<Fields> {
  const uid = originalOf(table, write.record)
  const original = uid === 0 ? undefined : await run.records.find(table, uid)
  if (original === undefined) return {}
  return { ...stateValues(table, original, write), ...diffSource(table, original, write) }
}

/** Gives the translations of a record those of the changed `fields` in which they follow it. */
export async function passToTranslations(
  run: Run,
  table: Table,
  record: StoredRecord,
  fields: readonly string[],
): Promise<void> {
  if (!hasState(table) || fields.length === 0 || languageOf(table, record) > 0) return
  for (const translation of await run.records.translationsOf(table, [record])) {
    const followed = followedFields(table, translation).filter((field) => fields.includes(field))
    await run.store.change(table, translation, pick(record, followed), 'update')
  }
}

/** A copy into another language is a new translation, and starts without the state of its source. */
export function forgetState(table: Table, source: Fields, copy: Fields): void {
  if (table.typo3 === undefined || languageOf(table, source) === languageOf(table, copy)) return
  for (const field of [STATE, diffSourceField(table)]) if (field) delete copy[field]
}

/** The column with the original's values at the time of translating, from which TYPO3 shows what has changed. */
export function diffSourceField({ columns }: Table): string | undefined {
  return ['l18n_diffsource', 'l10n_diffsource'].find((field) => columns.has(field))
}

export function hasState({ typo3, columns }: Table): boolean {
  return typo3 !== undefined && columns.has(STATE)
}

function stateOf(table: Table, translation: Fields): Fields {
  if (!hasState(table)) return {}
  const fields = table.name === 'pages' ? PAGE_FIELDS.filter((field) => table.columns.has(field)) : []
  return { ...Object.fromEntries(fields.map((field) => [field, 'parent'])), ...parse(translation[STATE]) }
}

function stateValues(table: Table, original: Fields, { record, before, given }: TranslationWrite): Fields {
  const state = stateOf(table, before)
  const isRelation = (field: string): boolean => table.counts.includes(field)
  for (const field of given) {
    if (state[field] === 'parent' && (isRelation(field) || record[field] !== original[field]))
      state[field] = 'custom'
  }
  if (given.includes(STATE) && record[STATE] !== before[STATE]) Object.assign(state, parse(record[STATE]))
  if (Object.keys(state).length === 0) return {}
  const text = JSON.stringify(state)
  const followed = followedFields(table, { [STATE]: text }).filter(
    (field) => !isRelation(field) && field in original,
  )
  return { ...pick(original, followed), [STATE]: text }
}

function diffSource(table: Table, original: Fields, { record, before, given }: TranslationWrite): Fields {
  const field = diffSourceField(table)
  if (field === undefined || (given.includes(field) && record[field] !== before[field])) return {}
  const isNew = !(field in before)
  const fields = isNew ? Object.keys(original) : given.filter((name) => record[name] !== before[name])
  const { tstamp, crdate, sortby, languageField, transOrigPointerField } = table.ctrl
  const system = [tstamp, crdate, sortby, languageField, transOrigPointerField, '_ORIG_uid']
  const noted = fields
    .filter((name) => !system.includes(name) && !table.reserved.has(name) && !BOOKKEEPING.test(name))
    .map((name) => [name, String(original[name] ?? '')])
  if (noted.length === 0) return {}
  return { [field]: JSON.stringify({ ...parse(before[field]), ...Object.fromEntries(noted.sort()) }) }
}

/** Old rows hold PHP's serialised form, or nothing. TYPO3 then starts anew too. */
function parse(json: unknown): Fields {
  try {
    const value: unknown = JSON.parse(String(json))
    return typeof value === 'object' && !Array.isArray(value) ? { ...value } : {}
  } catch {
    return {}
  }
}
