import type { Table } from '../records/table.ts'
import type { Fields, StoredRecord } from '../types.ts'
import type { RecordStatus } from './listeners.ts'

/** What happened to one record. */
export interface Change {
  readonly status: RecordStatus
  readonly table: Table
  /** The uid, or the NEW id. */
  readonly id: number | string
  readonly record: StoredRecord
  readonly oldRecord: Fields
  readonly newRecord: Fields
  /** Shared by the records that one delete took. */
  readonly deletion?: string | undefined
}
