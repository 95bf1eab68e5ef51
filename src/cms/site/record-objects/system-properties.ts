import { commaList, toBool, toInt } from '../../../languages/php/index.ts'
import type { Table } from '../../database/index.ts'
import type { Row, SiteRequest } from '../contract/index.ts'
import { dateOf } from './field-values.ts'

const VERSION_STATES: Readonly<Record<number, string>> = {
  0: 'DEFAULT_STATE',
  1: 'NEW_PLACEHOLDER',
  2: 'DELETE_PLACEHOLDER',
  4: 'MOVE_POINTER',
}
const BOOKKEEPING = ['rowDescription', 'editlock', 't3ver_wsid', 't3ver_oid', 't3ver_state', 't3ver_stage']

/** The columns that are no fields of a record, since `systemPropertiesOf` tells of them. */
export function systemFieldsOf({ ctrl }: Table): ReadonlySet<string | undefined> {
  return new Set([
    ...[ctrl.tstamp, ctrl.crdate, ctrl.delete, ctrl.sortby, ...Object.values(ctrl.enablecolumns ?? {})],
    ...[ctrl.languageField, ctrl.transOrigPointerField, ctrl.translationSource, ...BOOKKEEPING],
  ])
}

/** What every record says of its language, its version and its publication, whatever its table calls the columns. */
export function systemPropertiesOf({ name, ctrl }: Table, row: Row, { site, language }: SiteRequest): Row {
  const read = <Value>(field: string | undefined, convert: (value: unknown) => Value): Value | null =>
    field !== undefined && field in row ? convert(row[field]) : null
  const toDate = (value: unknown): Date | null => dateOf(value, site.timeZone)
  const { disabled, starttime, endtime, fe_group } = ctrl.enablecolumns ?? {}
  const languageId = read(ctrl.languageField, toInt)
  const localizedUid = read('_LOCALIZED_UID', toInt)
  const versionedUid = read('_ORIG_uid', toInt)
  const state = toInt(row.t3ver_state)
  const description = ['pages', 'tt_content'].includes(name) ? row.rowDescription : row.description
  return {
    languageId,
    languageInfo: read(ctrl.languageField, () => ({
      languageId,
      translationParent: read(ctrl.transOrigPointerField, toInt),
      translationSource: read(ctrl.translationSource, toInt),
    })),
    overlaidUid: localizedUid ?? versionedUid ?? row.uid,
    computedProperties: {
      localizedUid,
      versionedUid,
      requestedOverlayLanguageId: localizedUid === null ? null : language.languageId,
    },
    versionInfo: read('t3ver_wsid', (workspace) => ({
      workspaceId: toInt(workspace),
      liveId: toInt(row.t3ver_oid),
      state: { name: VERSION_STATES[state], value: state },
      stageId: toInt(row.t3ver_stage),
    })),
    systemProperties: {
      deleted: read(ctrl.delete, toBool),
      disabled: read(disabled, toBool),
      lockedForEditing: read('editlock', toBool),
      createdAt: read(ctrl.crdate, toDate),
      lastUpdatedAt: read(ctrl.tstamp, toDate),
      publishAt: read(starttime, toDate),
      publishUntil: read(endtime, toDate),
      userGroupRestriction: read(fe_group, (groups) => commaList(String(groups || '')).map(toInt)),
      sorting: read(ctrl.sortby, toInt),
      description: description ?? null,
    },
  }
}
