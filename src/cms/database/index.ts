export { DatabaseError, type DatabaseErrorReason } from '../../base/errors/index.ts'
export type { BatchedRows } from './batch/batched-rows.ts'
export type { Lookup } from './batch/lookup.ts'
export type { ChangeLog, LoggedChange, LogPosition } from './change-log.ts'
export { Connection, type Criteria, type SelectOptions, type Values } from './connection.ts'
export {
  type ConnectionPool,
  createDatabase,
  Database,
  type DatabaseOptions,
  type RowIn,
} from './database.ts'
export { type AnyRow, type DialectName, TrimMode } from './dialects/dialect.ts'
export {
  ExpressionBuilder,
  type Field,
  type List,
  type Operand,
  type Operator,
} from './query/expression-builder.ts'
export type { ParameterType } from './query/parameter-types.ts'
export type { Condition, GivenParameters, Sql } from './query/parameters.ts'
export { type Direction, QueryBuilder, type Selected } from './query/query-builder.ts'
export * from './query/restrictions.ts'
export type { ParameterValue } from './query/sql-text.ts'
export { Statement } from './query/statement.ts'
export * from './schema/index.ts'
export type { SchemaChange } from './schema/migration/migrate-table.ts'
export { decodeBinaryText } from './session/binary-text.ts'
export type { AnyKysely } from './session/create-kysely.ts'
export type { QueryEvent } from './session/guarded-pool.ts'
export { Pacer } from './session/pacer.ts'
export type { Value } from './session/storable-value.ts'
export { OWN_CORRELATION } from './typo3-history.ts'
export { createUnconnectedDatabase } from './unconnected.ts'
