import type { Table } from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import type { SiteLanguage } from '../contract/site-language.ts'

/** The bits of `pages.l18n_cfg`. */
const HIDE_DEFAULT_LANGUAGE = 1
const HIDE_IF_UNTRANSLATED = 2

/** The language of a row: 0 for the default, and -1 for all. */
export function languageIdOf(table: Table, row: Row): number {
  const { languageField } = table.ctrl
  return languageField ? Number(row[languageField] ?? 0) : -1
}

/** The uid of the record that a row translates, or 0. */
export function originalOf(table: Table, row: Row): number {
  const pointer = table.ctrl.transOrigPointerField
  return pointer && languageIdOf(table, row) > 0 ? Number(row[pointer] ?? 0) : 0
}

/** The translation in the language or, failing that, in the first of its fallbacks that has one. */
export function bestTranslation(
  table: Table,
  translations: readonly Row[],
  language: SiteLanguage,
): Row | undefined {
  for (const id of [language.languageId, ...language.fallbacks]) {
    if (id === 0) return undefined
    const translation = translations.find((row) => languageIdOf(table, row) === id)
    if (translation) return translation
  }
  return undefined
}

/** The translation's values under the original's uid and pid. */
export function overlay(original: Row, translation: Row): Row {
  return {
    ...original,
    ...translation,
    uid: original.uid,
    pid: original.pid,
    _LOCALIZED_UID: translation.uid,
  }
}

/** Whether a record that has no translation is shown in the language. */
export function showsUntranslated(table: Table, row: Row, language: SiteLanguage): boolean {
  const isDefault = language.languageId === 0
  if (table.name === 'pages') {
    const flags = Number(row.l18n_cfg)
    if (flags & HIDE_DEFAULT_LANGUAGE) return false
    if (isDefault) return true
    if (flags & HIDE_IF_UNTRANSLATED) return false
    return language.fallbackType === 'fallback' || language.fallbacks.includes(0)
  }
  if (isDefault || language.fallbackType !== 'strict') return true
  return [-1, language.languageId].includes(languageIdOf(table, row))
}
