import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely'
import type { Dialect } from './dialect.ts'
import { isBusy } from './sqlite-file.ts'
import { SqlitePool } from './sqlite-pool.ts'

const TRIM = { LEADING: 'LTRIM', TRAILING: 'RTRIM', BOTH: 'TRIM' }

export const sqlite: Dialect = {
  name: 'sqlite',
  kysely: {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (kysely) => new SqliteIntrospector(kysely),
  },
  maxParameters: 32_766,
  // This takes the write lock at once. A transaction that reads first could not wait for it later.
  begin: 'BEGIN IMMEDIATE',
  createPool: (options) => new SqlitePool(options),
  reasonOf(error) {
    if (isBusy(error)) return 'busy'
    // The disk under the file is gone or fails.
    if (/^SQLITE_(IOERR|CANTOPEN)/.test(String(error.code))) return 'connection'
    return /^SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)$/.test(String(error.code)) ? 'duplicate' : 'other'
  },

  placeholder: () => '?',
  inList: (values, isNegated, bind) => `${isNegated ? 'NOT IN' : 'IN'} (${values.map(bind).join(', ')})`,
  like: (text, pattern) => `${text} LIKE ${pattern}`,
  position: (text, part) => `INSTR(${text}, ${part})`,
  asText: (value) => value,
  byteLength: (text) => `LENGTH(CAST(${text} AS BLOB))`,
  average: (number) => `AVG(${number})`,
  trim: (text, mode, characters, bind) => `${TRIM[mode]}(${text}, ${bind(characters)})`,
}
