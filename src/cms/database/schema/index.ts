export * from './child-fields.ts'
export * from './columns.ts'
export * from './define-table.ts'
export { hasTable, inspect } from './fitting/inspect.ts'
export { CATEGORY_LINKS, type LinkField, linkFieldsOf } from './link-fields.ts'
export { migrate } from './migration/migrate.ts'
export type { RowOf } from './row-types.ts'
export { createSchema, Schema } from './schema.ts'
export {
  defaultValue,
  emptyValue,
  mostItemsOf,
  type Storage,
  storageOf,
  withBinaryValues,
} from './storage.ts'
export { syncIdentity } from './sync-identity.ts'
export type { Table, Typo3Table } from './table.ts'
export { CHANGES_TABLE } from './tables/changes.ts'
export { SHIPPED_TABLES, type ShippedRows } from './tables/index.ts'
