import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely'
import type { DatabaseErrorReason } from '../../../base/errors/index.ts'
import type { Dialect } from './dialect.ts'
import { createPool, isConnectionLost } from './postgres-pool.ts'

const TRIM = { LEADING: 'LTRIM', TRAILING: 'RTRIM', BOTH: 'BTRIM' }
const REASONS: Readonly<Record<string, DatabaseErrorReason>> = {
  '23505': 'duplicate',
  '40P01': 'busy',
  '55P03': 'busy',
}

const asText = (value: string): string => `CAST(${value} AS TEXT)`

export const postgres: Dialect = {
  name: 'postgres',
  kysely: {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (kysely) => new PostgresIntrospector(kysely),
  },
  maxParameters: 65_535,
  begin: 'BEGIN ISOLATION LEVEL READ COMMITTED',
  createPool,
  reasonOf: (error) => REASONS[String(error.code)] ?? (isConnectionLost(error) ? 'connection' : 'other'),
  writeLock: { take: "SELECT 1 AS taken FROM pg_advisory_xact_lock(hashtext('pagewright.write'))" },

  placeholder: (position) => `$${position}`,
  inList: (values, isNegated, bind) => `${isNegated ? '<> ALL' : '= ANY'} (${bind(values)})`,
  // Under "C" only ASCII letters have a case, as in SQLite.
  like: (text, pattern) => `${asText(text)} COLLATE "C" ILIKE ${asText(pattern)}`,
  position: (text, part) => `STRPOS(${text}, ${part})`,
  asText,
  byteLength: (text) => `OCTET_LENGTH(${asText(text)})`,
  average: (number) => `AVG(${number})`,
  trim: (text, mode, characters, bind) => `${TRIM[mode]}(${asText(text)}, ${bind(characters)})`,
}
