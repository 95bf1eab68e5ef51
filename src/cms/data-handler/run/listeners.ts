import type { Fields } from '../types.ts'

/** One entry of a data map or a command map. */
export interface RecordOperation {
  readonly table: string
  /** The uid, or the NEW id of a record that is being created. */
  readonly id: number | string
  /** `new`, `update`, or the name of a command. */
  readonly operation: string
  /** The fields, or the command's value, as they were given. */
  readonly value: unknown
}

/** What happened to a row. */
export type RecordStatus = 'new' | 'update' | 'move' | 'delete' | 'undelete'

/** What a run tells of its work, and asks, inside its transaction. `id` is a uid or a NEW id. */
export interface Listeners {
  /** Whether to carry out the operation. Throws when it is refused. */
  beforeOperation(operation: RecordOperation): boolean
  afterOperation(operation: RecordOperation): void
  /** The record to insert in place of this one. */
  beforeInsert(table: string, id: number | string, record: Fields): Fields
  afterWrite(table: string, id: number | string, status: RecordStatus, fields: Fields): void
}
