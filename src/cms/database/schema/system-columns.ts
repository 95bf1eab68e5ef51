import type { Column } from './columns.ts'
import type { Ctrl, Index } from './define-table.ts'

const INTEGER: Column = { type: 'passthrough', default: 0 }
/** 1 January 2106, as in TYPO3. */
const LATEST_END = 4_291_747_200

/** The columns that `ctrl` asks for. */
export function systemColumns(table: string, ctrl: Ctrl): [string, Column][] {
  const { disabled, starttime, endtime, fe_group } = ctrl.enablecolumns ?? {}
  const columns: [string | false | undefined, Column][] = [
    [!ctrl.internal && 'uid', { type: 'identity' }],
    [!ctrl.internal && 'pid', INTEGER],
    [ctrl.tstamp, { type: 'datetime' }],
    [ctrl.crdate, { type: 'datetime' }],
    [ctrl.delete, { type: 'check' }],
    [ctrl.sortby, { type: 'number' }],
    [disabled, { type: 'check' }],
    [starttime, { type: 'datetime', l10n_mode: 'exclude' }],
    [endtime, { type: 'datetime', range: { upper: LATEST_END }, l10n_mode: 'exclude' }],
    [fe_group, { type: 'select' }],
    [ctrl.languageField, { type: 'select', default: 0 }],
    [ctrl.transOrigPointerField, { type: 'group', allowed: table, maxitems: 1 }],
    [ctrl.translationSource, INTEGER],
    [ctrl.versioningWS && 't3ver_wsid', INTEGER],
    [ctrl.versioningWS && 't3ver_oid', INTEGER],
    [ctrl.versioningWS && 't3ver_state', INTEGER],
  ]
  return columns.flatMap(([name, column]) => (name ? [[name, column]] : []))
}

/** Indexes for finding records by page, original, workspace and slug. */
export function systemIndexes(ctrl: Ctrl, columns: ReadonlyMap<string, Column>): Index[] {
  const lists: string[][] = []
  if (!ctrl.internal) lists.push(ctrl.sortby ? ['pid', ctrl.sortby] : ['pid'])
  if (ctrl.transOrigPointerField) lists.push([ctrl.transOrigPointerField])
  if (ctrl.versioningWS) lists.push(['t3ver_oid', 't3ver_wsid'])
  for (const [name, column] of columns) {
    if (column.type === 'slug') lists.push([name])
  }
  return lists.map((list) => ({ columns: list }))
}
