import { toText } from '../../../languages/php/index.ts'
import { isRelation, type RelationColumn, type Table } from '../../database/index.ts'
import type { ContentObjectRenderer, Row } from '../contract/index.ts'
import { filesOf } from '../files/index.ts'
import { fieldValueOf } from './field-values.ts'
import { RecordObject } from './record-object.ts'
import { holdsOneRecord, relatedRowsOf } from './related-rows.ts'
import { systemFieldsOf, systemPropertiesOf } from './system-properties.ts'
import { fieldsLackedBy } from './type-fields.ts'

/** A template cannot wait for a property, so relations are loaded ahead. Without an end, that could be the whole site. */
const MAX_RELATION_DEPTH = 4

/** A relation that has yet to be loaded. */
interface OpenRelation {
  readonly record: RecordObject
  readonly table: Table
  readonly field: string
  readonly column: RelationColumn
  readonly depth: number
}

/** Record objects for rows of a table, with the visible files and records that they refer to. */
export async function transformRecords(
  cObj: ContentObjectRenderer,
  table: string,
  rows: readonly Row[],
): Promise<RecordObject[]> {
  const transformation = new Transformation(cObj)
  const records = rows.map((row) => transformation.recordOf(table, row, 1))
  await transformation.loadRelations()
  return records
}

class Transformation {
  readonly #cObj: ContentObjectRenderer
  /** Records may refer to each other in a circle. */
  readonly #records = new Map<Row, RecordObject>()
  readonly #open: OpenRelation[] = []

  constructor(cObj: ContentObjectRenderer) {
    this.#cObj = cObj
  }

  recordOf(tableName: string, row: Row, depth: number): RecordObject {
    const known = this.#records.get(row)
    if (known) return known
    const { request } = this.#cObj
    const table = request.site.database.schema.table(tableName)
    const type = table.ctrl.type === undefined ? null : toText(row[table.ctrl.type])
    const record = new RecordObject(tableName, type, row)
    Object.assign(record, systemPropertiesOf(table, row, request))
    this.#records.set(row, record)

    const lacked = fieldsLackedBy(table, type)
    const systemFields = request.site.shared(table, () => systemFieldsOf(table))
    for (const [field, value] of Object.entries(row)) {
      if (field in record || lacked?.has(field) || (lacked && systemFields.has(field))) continue
      const column = systemFields.has(field) ? undefined : table.columns.get(field)
      if (column && isRelation(column)) this.#open.push({ record, table, field, column, depth })
      else record[field] = fieldValueOf(field, column, value, this.#cObj)
    }
    return record
  }

  /** Level by level, as the list grows, so that each record is reached by its shortest way. */
  async loadRelations(): Promise<void> {
    const { request } = this.#cObj
    for (const relation of this.#open) {
      const { record, table, field, column, depth } = relation
      if (depth > MAX_RELATION_DEPTH) {
        Object.defineProperty(record, field, { get: () => this.#warnOfDepth(relation) })
      } else if (column.type === 'file') {
        record[field] = await filesOf(request).relation(table.name, field, record.rawRecord)
      } else {
        const rows = await relatedRowsOf(request, { table, field, column }, record.rawRecord)
        const related = rows.map((one) => this.recordOf(one.table, one.row, depth + 1))
        record[field] = holdsOneRecord(column) ? (related[0] ?? null) : related
      }
    }
  }

  #warnOfDepth({ table, field }: OpenRelation): undefined {
    this.#cObj.warn(
      `A template follows more than ${MAX_RELATION_DEPTH} relations to ${table.name}.${field}, which stays empty. Pass the record to f:cObject, and transform it there.`,
    )
  }
}
