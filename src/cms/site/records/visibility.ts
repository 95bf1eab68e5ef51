import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Table } from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'

/** Who looks, and when. */
export interface Visitor {
  readonly now: number
  /** `undefined` lets every group pass. */
  readonly groups: readonly number[] | undefined
  readonly seesHidden?: boolean | undefined
}

/** Start and end times are compared with the last full minute, as the query builder's restrictions do. */
export function fullMinute(now: number): number {
  return Math.floor(now / 60) * 60
}

/** The frontend restrictions, for a row that is already loaded. */
export function isVisible(table: Table, row: Row, visitor: Visitor): boolean {
  const { disabled, starttime, endtime, fe_group } = table.ctrl.enablecolumns ?? {}
  const minute = fullMinute(visitor.now)
  if (disabled && row[disabled] && !visitor.seesHidden) return false
  if (starttime && Number(row[starttime]) > minute) return false
  if (endtime && row[endtime] && Number(row[endtime]) <= minute) return false
  const groups = String((fe_group && row[fe_group]) || '0')
  return groups === '0' || groups.split(',').some((group) => visitor.groups?.includes(Number(group)) ?? true)
}

/** The columns with the start and end time, as far as the table has them. */
export function timeColumns(table: Table): string[] {
  const { starttime, endtime } = table.ctrl.enablecolumns ?? {}
  return [starttime, endtime].filter((column) => column !== undefined)
}

/** Ends the lifetime of what is being rendered when a start or end time takes effect, unless it has already. */
export function expireAt(page: PageRenderer, now: number, time: unknown): void {
  const minute = Math.ceil(Number(time ?? 0) / 60) * 60
  if (minute > now) page.limitCacheLifetime(minute - now)
}
