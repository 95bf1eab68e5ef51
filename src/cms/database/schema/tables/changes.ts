import type { Column } from '../columns.ts'
import type { Table } from '../table.ts'

/** The rows of the change log. It is in no schema, since it holds no records and may be emptied at any time. */
export const CHANGES_TABLE: Table = {
  name: 'pagewright_changes',
  ctrl: { internal: true },
  columns: new Map<string, Column>([
    ['uid', { type: 'identity' }],
    ['token', { type: 'passthrough', max: 36 }],
    ['tags', { type: 'text' }],
  ]),
  indexes: [],
}
