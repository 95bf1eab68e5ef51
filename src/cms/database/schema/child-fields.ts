import type { FileColumn, InlineColumn } from './columns.ts'
import type { Table } from './table.ts'

/** Where the children of an inline or file field are. */
export interface ChildField {
  readonly field: string
  /** The children's table. */
  readonly table: string
  /** The child's column with the parent's uid. */
  readonly parentField: string
  readonly sortby: string | undefined
  /** The other values that a child of this field has, such as the name of the parent's table. */
  readonly match: Readonly<Record<string, string | number>>
}

/** The inline and file fields of a table. */
export function childFieldsOf({ name, columns }: Table): ChildField[] {
  return [...columns].flatMap(([field, column]) =>
    column.type === 'inline' || column.type === 'file' ? childField(name, field, column) : [],
  )
}

export function childField(
  parentTable: string,
  field: string,
  column: InlineColumn | FileColumn,
): ChildField {
  if (column.type === 'file') {
    const match = { fieldname: field, tablenames: parentTable }
    return {
      field,
      table: 'sys_file_reference',
      parentField: 'uid_foreign',
      sortby: 'sorting_foreign',
      match,
    }
  }
  const tableMatch = column.foreign_table_field ? { [column.foreign_table_field]: parentTable } : {}
  return {
    field,
    table: column.foreign_table,
    parentField: column.foreign_field,
    sortby: column.foreign_sortby,
    match: { ...column.foreign_match_fields, ...tableMatch },
  }
}
