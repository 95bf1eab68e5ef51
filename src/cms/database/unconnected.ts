import { UsageError } from '../../base/errors/index.ts'
import { Database } from './database.ts'
import type { Pool } from './dialects/dialect.ts'
import { sqlite } from './dialects/sqlite.ts'
import type { TableDefinitions } from './schema/index.ts'

const NO_POOL: Pool = {
  acquire: () => Promise.reject(new UsageError(9600, 'This database has only a schema.', {})),
  close: async () => {},
}

/** A database that has its schema and answers no query. It needs no driver. */
export function createUnconnectedDatabase(tables: TableDefinitions | undefined): Database {
  return new Database({ url: 'sqlite::memory:', tables }, { ...sqlite, createPool: () => NO_POOL })
}
