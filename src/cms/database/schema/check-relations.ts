import { isObject } from '../../../base/configuration/index.ts'
import { ConfigurationError } from '../../../base/errors/index.ts'
import type { GroupColumn, SelectColumn } from './columns.ts'
import { CATEGORY_LINKS, type LinkField, linkFieldsOf } from './link-fields.ts'
import type { Table } from './table.ts'

export const RELATION_OPTIONS = [
  ...['foreign_table', 'foreign_table_where', 'maxitems'],
  ...['MM', 'MM_opposite_field', 'MM_match_fields'],
]
const LINK_COLUMNS = ['uid', 'uid_local', 'uid_foreign', 'sorting', 'sorting_foreign']

/** What a select or group column lacks for the options that it has, as words that follow "needs". */
export function findUnmetRelationNeed(column: SelectColumn | GroupColumn): string | undefined {
  const given = RELATION_OPTIONS.filter((option) => Reflect.get(column, option) !== undefined)
  for (const option of ['foreign_table', 'foreign_table_where', 'MM', 'MM_opposite_field']) {
    if (given.includes(option) && typeof Reflect.get(column, option) !== 'string')
      return `"${option}" to be text`
  }
  if (column.type === 'select' && !column.foreign_table && given.length > 0) {
    return `"foreign_table", the table of its records, for "${given[0]}"`
  }
  if (column.type === 'group' && column.foreign_table && column.foreign_table !== column.allowed) {
    return '"allowed" and "foreign_table" to name the same table'
  }
  const linkOption = given.find((option) => option.startsWith('MM'))
  if (linkOption && !column.MM) return `"MM", the name of the table of links, for "${linkOption}"`
  const { MM_match_fields: match = {} } = column
  const isFixedValue = ([field, value]: [string, unknown]): boolean =>
    !LINK_COLUMNS.includes(field) && (typeof value === 'string' || Number.isInteger(value))
  if (!isObject(match) || !Object.entries(match).every(isFixedValue)) {
    return `"MM_match_fields" to give text or integers for further columns, as in { fieldname: 'authors' }`
  }
  return undefined
}

/** Throws for links that would get lost, or mixed up with those of another field. */
export function checkLinks(tables: ReadonlyMap<string, Table>): void {
  const seen: { name: string; link: LinkField }[] = []
  for (const table of tables.values()) {
    for (const link of linkFieldsOf(table, tables)) {
      const name = `${table.name}.${link.field}`
      const rival = seen.find((earlier) => sharesLinks(earlier.link, link))
      const need = rival
        ? `its own "MM", or "MM_match_fields" that tell its links from those of ${rival.name}`
        : findUnmetLinkNeed(table, link, tables)
      if (need) throw new ConfigurationError(7600, `The column ${name} needs ${need}.`, { name })
      seen.push({ name, link })
    }
  }
}

function findUnmetLinkNeed(
  owner: Table,
  link: LinkField,
  tables: ReadonlyMap<string, Table>,
): string | undefined {
  const { linkTable, table } = link
  if (!tables.get(linkTable)?.ctrl.internal) {
    return `"MM" to name a table of links. Choose a new name, or give "${linkTable}" ctrl: { internal: true }`
  }
  // A category's `items` are records of any table, so no column stands for them.
  if (link.own === 'uid_foreign' && !link.opposite && linkTable !== CATEGORY_LINKS) {
    return `"MM_opposite_field" to name a column of ${table} that has MM: '${linkTable}', refers to ${owner.name}, and has no "MM_opposite_field" itself`
  }
  return undefined
}

function sharesLinks(a: LinkField, b: LinkField): boolean {
  const differs = (field: string): boolean => field in b.match && a.match[field] !== b.match[field]
  return a.linkTable === b.linkTable && a.own === b.own && !Object.keys(a.match).some(differs)
}
