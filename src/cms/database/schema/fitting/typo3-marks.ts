/** Columns that TYPO3 makes and we do not, as `table.column`. */
const TYPO3_MARKS: readonly string[] = [
  ...['pages.perms_everybody', 'pages.t3ver_stage', 'pages.l10n_diffsource'],
  ...['tt_content.t3ver_stage', 'tt_content.l18n_diffsource'],
  ...['sys_refindex.hash', 'sys_refindex.ref_string'],
]

/** One mark alone may be a column that an app has added and no longer declares. */
export function isMadeByTypo3(has: (table: string, field: string) => boolean): boolean {
  const found = TYPO3_MARKS.filter((mark) => has(...(mark.split('.') as [string, string])))
  return found.length >= 2
}
