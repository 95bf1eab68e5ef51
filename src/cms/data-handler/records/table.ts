import {
  type ChildField,
  type Column,
  type Ctrl,
  childFieldsOf,
  defaultValue,
  holdsUids,
  isRelation,
  type LinkField,
  linkFieldsOf,
  type Schema,
  type Table as SchemaTable,
  type SlugColumn,
  type Typo3Table,
} from '../../database/index.ts'
import type { Fields, StoredRecord } from '../types.ts'

const WORKSPACE_FIELDS = ['t3ver_wsid', 't3ver_oid', 't3ver_state']

/** A table of records, with its columns sorted by what a write has to do about them. */
export interface Table {
  readonly name: string
  readonly ctrl: Ctrl
  readonly columns: ReadonlyMap<string, Column>
  readonly deleted: string | undefined
  readonly sortby: string | undefined
  readonly versioned: boolean
  readonly translation: { readonly language: string; readonly original: string } | undefined
  readonly defaults: Fields
  /** Fields that only commands change. */
  readonly reserved: ReadonlySet<string>
  readonly required: readonly string[]
  /** Fields in which translations follow their original. */
  readonly inherited: readonly string[]
  /** The same, for links and inline children. */
  readonly inheritedRelations: readonly string[]
  readonly slugs: readonly (readonly [string, SlugColumn])[]
  /** The category and `MM` fields. */
  readonly links: readonly LinkField[]
  readonly children: readonly ChildField[]
  /** The relations that are stored in another table. */
  readonly counts: readonly string[]
  readonly typo3: Typo3Table | undefined
}

const described = new WeakMap<Schema, ReadonlyMap<string, Table>>()

/** The tables that DataHandler writes, pages first. */
export function recordTables(schema: Schema): ReadonlyMap<string, Table> {
  const known = described.get(schema)
  if (known) return known
  const tables = [...schema.tables.values()].filter(({ ctrl }) => !ctrl.internal)
  const byName = new Map(tables.map((table) => [table.name, describe(table, schema)]))
  described.set(schema, byName)
  return byName
}

function describe(table: SchemaTable, schema: Schema): Table {
  const { name, ctrl, columns, typo3 } = table
  const { languageField: language, transOrigPointerField: original } = ctrl
  const entries = [...columns].filter(([field]) => field !== 'uid')
  const fieldsWhere = (test: (column: Column) => unknown): string[] =>
    entries.filter(([, column]) => test(column)).map(([field]) => field)
  const filled = entries.filter(([field]) => !typo3?.leftToDatabase.has(field))
  return {
    name,
    ctrl,
    columns,
    deleted: ctrl.delete,
    sortby: ctrl.sortby,
    versioned: ctrl.versioningWS === true,
    translation: language && original ? { language, original } : undefined,
    defaults: Object.fromEntries(filled.map(([field, column]) => [field, defaultValue(column)])),
    reserved: new Set(['uid', 'pid', ...WORKSPACE_FIELDS, ...(ctrl.delete ? [ctrl.delete] : [])]),
    required: fieldsWhere((column) => column.required && column.type !== 'slug'),
    inherited: fieldsWhere((column) => column.l10n_mode === 'exclude' && !holdsCount(column)),
    inheritedRelations: fieldsWhere((column) => column.l10n_mode === 'exclude' && holdsCount(column)),
    slugs: entries.flatMap(([field, column]) => (column.type === 'slug' ? [[field, column] as const] : [])),
    links: linkFieldsOf(table, schema.tables),
    children: childFieldsOf(table),
    counts: fieldsWhere(holdsCount),
    typo3,
  }
}

/** Whether the relation is stored in another table, and the column only counts it. */
function holdsCount(column: Column): boolean {
  return isRelation(column) && !holdsUids(column)
}

export function isDeleted({ ctrl }: Pick<Table, 'ctrl'>, record: Fields): boolean {
  return ctrl.delete !== undefined && Boolean(record[ctrl.delete])
}

export function languageOf(table: Table, record: Fields): number {
  return table.ctrl.languageField ? Number(record[table.ctrl.languageField]) : 0
}

/** The uid of the record that this one translates, or 0. */
export function originalOf(table: Table, record: Fields): number {
  return table.translation ? Number(record[table.translation.original]) : 0
}

/** A record's values, without what ties them to one row. */
export function storedFields({
  uid,
  _ORIG_uid,
  t3ver_wsid,
  t3ver_oid,
  t3ver_state,
  ...fields
}: StoredRecord): Fields {
  return fields
}
