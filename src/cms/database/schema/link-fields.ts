import { type Column, isLinked, relatedTable } from './columns.ts'
import type { TableDefinition } from './define-table.ts'
import type { Table } from './table.ts'

export const CATEGORY_LINKS = 'sys_category_record_mm'

/** Where the links of a category field, or of a field with `MM`, are. */
export interface LinkField {
  readonly field: string
  /** The table of the linked records. */
  readonly table: string
  readonly linkTable: string
  /** The link's column with the uid of the field's record. */
  readonly own: 'uid_local' | 'uid_foreign'
  /** The link's column with the uid of the linked record. */
  readonly other: 'uid_local' | 'uid_foreign'
  readonly sortby: 'sorting' | 'sorting_foreign'
  /** The other values that a link of this field has. */
  readonly match: Readonly<Record<string, string | number>>
  /** The field of the linked records that shows the same links from their side. */
  readonly opposite: string | undefined
}

const LOCAL = { own: 'uid_local', other: 'uid_foreign', sortby: 'sorting' } as const
const FOREIGN = { own: 'uid_foreign', other: 'uid_local', sortby: 'sorting_foreign' } as const
const INTEGER: Column = { type: 'passthrough', default: 0 }

/** The category and `MM` fields of a table. */
export function linkFieldsOf({ name, columns }: Table, tables: ReadonlyMap<string, Table>): LinkField[] {
  return [...columns].flatMap<LinkField>(([field, column]) => {
    if (!isLinked(column)) return []
    const table = relatedTable(column)
    if (column.type === 'category') {
      const match = { tablenames: name, fieldname: field }
      return { field, table, linkTable: CATEGORY_LINKS, ...FOREIGN, match, opposite: undefined }
    }
    const { MM, MM_opposite_field, MM_match_fields: match = {} } = column
    const opposite = [...(tables.get(table)?.columns ?? [])].find(
      ([otherField, other]) =>
        isLinked(other) &&
        other.type !== 'category' &&
        other.MM === MM &&
        relatedTable(other) === name &&
        (MM_opposite_field
          ? otherField === MM_opposite_field && !other.MM_opposite_field
          : other.MM_opposite_field === field),
    )?.[0]
    return { field, table, linkTable: MM, ...(MM_opposite_field ? FOREIGN : LOCAL), match, opposite }
  })
}

/** The tables that `MM` names, each with the columns that it needs and with what its own definition adds. */
export function linkTablesOf(
  definitions: ReadonlyMap<string, TableDefinition>,
): Map<string, TableDefinition> {
  const tables = new Map<string, TableDefinition>()
  for (const column of [...definitions.values()].flatMap(({ columns }) => Object.values(columns))) {
    if (!isLinked(column) || column.type === 'category') continue
    const matched = Object.entries(column.MM_match_fields ?? {}).map(([field, value]) => [
      field,
      typeof value === 'number' ? INTEGER : { type: 'passthrough', max: Math.max(64, value.length) },
    ])
    const known = tables.get(column.MM) ??
      definitions.get(column.MM) ?? { ctrl: { internal: true }, columns: {} }
    const needed = { uid_local: INTEGER, uid_foreign: INTEGER, sorting: INTEGER, sorting_foreign: INTEGER }
    const { indexes = [] } = known
    const unindexed = ['uid_local', 'uid_foreign'].filter(
      (end) => !indexes.some(({ columns }) => columns?.[0] === end),
    )
    tables.set(column.MM, {
      ...known,
      columns: { ...needed, ...Object.fromEntries(matched), ...known.columns },
      indexes: [...indexes, ...unindexed.map((end) => ({ columns: [end] }))],
    })
  }
  return tables
}
