import { isObject } from '../../../base/configuration/index.ts'
import { ConfigurationError, didYouMean, rejectUnknownOptions } from '../../../base/errors/index.ts'
import { findUnmetRelationNeed, RELATION_OPTIONS } from './check-relations.ts'
import type { Column } from './columns.ts'
import type { Index, TableDefinition } from './define-table.ts'
import { isLongText, storageOf } from './storage.ts'
import type { Table } from './table.ts'

/** PostgreSQL cuts longer names. */
const NAME = /^[a-z][a-z\d_]{0,62}$/i

const CTRL_OPTIONS = [
  ...['label', 'type', 'tstamp', 'crdate', 'delete', 'sortby', 'enablecolumns', 'rootLevel', 'internal'],
  ...['languageField', 'transOrigPointerField', 'translationSource', 'versioningWS'],
  ...['hideAtCopy', 'prependAtCopy', 'copyAfterDuplFields'],
]
const ENABLE_COLUMNS = ['disabled', 'starttime', 'endtime', 'fe_group']
const COMMON_OPTIONS = ['type', 'label', 'default', 'defaultInSql', 'required', 'nullable', 'l10n_mode']
const OPTIONS_BY_TYPE: Record<Column['type'], readonly string[]> = {
  input: ['max', 'trim', 'softref'],
  text: ['max', 'trim', 'softref', 'richtext'],
  email: ['max'],
  link: ['max'],
  slug: ['max', 'fields', 'prefixParentPageSlug', 'unique'],
  number: ['format', 'range'],
  datetime: ['range'],
  check: ['bits'],
  select: ['items', 'max', ...RELATION_OPTIONS],
  json: [],
  flex: [],
  passthrough: ['max'],
  group: ['allowed', ...RELATION_OPTIONS],
  category: [],
  inline: [
    'foreign_table',
    'foreign_field',
    'foreign_sortby',
    'foreign_table_field',
    'foreign_match_fields',
    'maxitems',
  ],
  file: ['allowed', 'maxitems'],
  identity: [],
}
const LARGEST_SETTINGS = { max: 2 ** 31 - 1, maxitems: 2 ** 31 - 1, bits: 31 }

/** Throws for what is wrong with a definition taken by itself. */
export function checkDefinition(table: string, definition: TableDefinition): void {
  checkName(`The table "${table}"`, table)
  if (!isObject(definition?.columns)) {
    const message = `The table "${table}" has no columns. Write { columns: { title: { type: 'input' } } }.`
    throw new ConfigurationError(9201, message, { table })
  }
  const { ctrl = {}, columns } = definition
  rejectUnknownOptions(`The table "${table}"`, definition, ['ctrl', 'columns', 'indexes'])
  rejectUnknownOptions(`The ctrl of "${table}"`, ctrl, CTRL_OPTIONS)
  rejectUnknownOptions(`ctrl.enablecolumns of "${table}"`, ctrl.enablecolumns ?? {}, ENABLE_COLUMNS)
  for (const [field, column] of Object.entries(columns)) {
    checkColumn(`${table}.${field}`, column)
    if (!ctrl.internal && (field === 'uid' || field === 'pid' || column.type === 'identity')) {
      const message = `Remove the column ${table}.${field}: a table of records gets its identity, uid, and pid by itself.`
      throw new ConfigurationError(9202, message, { table, field })
    }
  }
}

/** Throws when `table` names a table or column that is not there. */
export function checkReferences(table: Table, tables: ReadonlyMap<string, Table>): void {
  checkColumnNames(table)
  const { label, type, copyAfterDuplFields = [] } = table.ctrl
  requireColumns(`The ctrl of "${table.name}"`, table, [label, type, ...copyAfterDuplFields])
  for (const index of table.indexes) checkIndex(table, index)
  for (const [field, column] of table.columns) {
    const owner = `The column ${table.name}.${field}`
    if (column.type === 'slug') requireColumns(owner, table, column.fields)
    if (column.type === 'group') requireTable(owner, column.allowed, tables)
    if (column.type === 'select' && column.foreign_table) requireTable(owner, column.foreign_table, tables)
    if (column.type === 'inline') {
      const { foreign_field, foreign_sortby, foreign_table_field, foreign_match_fields = {} } = column
      const fields = [
        foreign_field,
        foreign_sortby,
        foreign_table_field,
        ...Object.keys(foreign_match_fields),
      ]
      requireColumns(owner, requireTable(owner, column.foreign_table, tables), fields)
    }
  }
}

function checkName(owner: string, name: string): void {
  if (NAME.test(name)) return
  const message = `${owner} needs another name: a letter, then up to 62 letters, digits and underscores.`
  throw new ConfigurationError(9203, message, { name })
}

function checkColumnNames(table: Table): void {
  const seen = new Set<string>()
  for (const field of table.columns.keys()) {
    checkName(`The column ${table.name}.${field}`, field)
    if (seen.has(field.toLowerCase())) {
      const message = `The column ${table.name}.${field} differs from another only in case. Rename one of them.`
      throw new ConfigurationError(9204, message, { table: table.name, field })
    }
    seen.add(field.toLowerCase())
  }
}

function checkColumn(name: string, column: Column): void {
  const types = Object.keys(OPTIONS_BY_TYPE)
  if (!types.includes(column?.type)) {
    const hint = didYouMean(String(column?.type), types) || ` The types are ${types.join(', ')}.`
    throw new ConfigurationError(9205, `The column ${name} has the unknown type "${column?.type}".${hint}`, {
      name,
    })
  }
  rejectUnknownOptions(`The column ${name}`, column, [...COMMON_OPTIONS, ...OPTIONS_BY_TYPE[column.type]])
  const need = findUnmetNeed(column)
  if (need) throw new ConfigurationError(9206, `The column ${name} needs ${need}.`, { name })
}

function findUnmetNeed(column: Column): string | undefined {
  for (const [setting, largest] of Object.entries(LARGEST_SETTINGS)) {
    const value = Reflect.get(column, setting) ?? 1
    if (!Number.isInteger(value) || value < 1 || value > largest)
      return `"${setting}" to be from 1 to ${largest}`
  }
  const expected = storageOf(column).kind === 'text' ? 'string' : 'number'
  if (column.default !== undefined && typeof column.default !== expected)
    return `"default" to be a ${expected}`
  if (column.type === 'slug' && !Array.isArray(column.fields))
    return '"fields", the columns that it is made from'
  if (column.type === 'group' && !column.allowed) return '"allowed", the table of its records'
  if (column.type === 'inline' && !(column.foreign_table && column.foreign_field)) {
    return '"foreign_table" and "foreign_field"'
  }
  return column.type === 'select' || column.type === 'group' ? findUnmetRelationNeed(column) : undefined
}

function checkIndex(table: Table, { columns, unique }: Index): void {
  if (!Array.isArray(columns) || columns.length === 0) {
    const message = `An index of "${table.name}" has no columns. Write { columns: ['title'] }.`
    throw new ConfigurationError(9207, message, { table: table.name })
  }
  requireColumns(`An index of "${table.name}"`, table, columns)
  if (!unique && columns.length === 1) return
  for (const [field, column] of table.columns) {
    if (!columns.includes(field) || !isLongText(column)) continue
    const message = `${table.name}.${field} is too long for a unique or combined index. Make it a line with a max of 255 or less.`
    throw new ConfigurationError(9208, message, { table: table.name, field })
  }
}

function requireTable(owner: string, name: string, tables: ReadonlyMap<string, Table>): Table {
  const table = tables.get(name)
  if (table) return table
  const hint = didYouMean(String(name), tables.keys()) || ' Add it to the schema.'
  throw new ConfigurationError(9209, `${owner} refers to the unknown table "${name}".${hint}`, {
    table: name,
  })
}

function requireColumns(owner: string, table: Table, fields: readonly (string | undefined)[]): void {
  for (const field of fields) {
    if (field === undefined || table.columns.has(field)) continue
    const hint = didYouMean(field, table.columns.keys()) || ' Add it to the table.'
    const message = `${owner} refers to the unknown column ${table.name}.${field}.${hint}`
    throw new ConfigurationError(9210, message, { table: table.name, field })
  }
}
