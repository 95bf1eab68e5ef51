import type { Ctrl } from '../define-table.ts'
import type { FoundColumns } from './catalogue.ts'

const WORKSPACE_COLUMNS = ['t3ver_wsid', 't3ver_oid', 't3ver_state']

/** What the names of TYPO3's conventional columns say. The real settings are in PHP files, which we cannot run. */
export function inferCtrl(columns: FoundColumns): Ctrl {
  const number = (...names: string[]): string | undefined =>
    names.find((name) => columns.has(name) && columns.get(name)?.kind !== 'text')
  const languageField = number('sys_language_uid')
  const enablecolumns = withoutUndefined({
    disabled: number('hidden', 'disable', 'disabled'),
    starttime: number('starttime'),
    endtime: number('endtime'),
    fe_group: columns.has('fe_group') ? 'fe_group' : undefined,
  })
  return withoutUndefined({
    tstamp: number('tstamp'),
    crdate: number('crdate'),
    delete: number('deleted'),
    sortby: number('sorting'),
    enablecolumns,
    languageField,
    transOrigPointerField: languageField && number('l10n_parent', 'l18n_parent'),
    translationSource: languageField && number('l10n_source'),
    versioningWS: WORKSPACE_COLUMNS.every((name) => number(name)) || undefined,
  })
}

function withoutUndefined<Values extends object>(
  values: Values,
): { [Key in keyof Values]?: Exclude<Values[Key], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as object
}
