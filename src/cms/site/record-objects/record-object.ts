import type { Row } from '../contract/index.ts'

/** A record as templates read it. Its fields, with converted values, are further properties: `{record.header}`. */
export class RecordObject {
  [property: string]: unknown
  readonly mainType: string
  readonly recordType: string | null
  readonly fullType: string
  /** The row as it was read. */
  readonly rawRecord: Row

  constructor(table: string, type: string | null, row: Row) {
    this.mainType = table
    this.recordType = type
    this.fullType = type === null ? table : `${table}.${type}`
    this.rawRecord = row
  }
}
