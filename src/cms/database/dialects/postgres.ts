import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely'
import type * as Pg from 'pg'
import { loadPeer } from '../../../base/configuration/index.ts'
import type { DatabaseErrorReason } from '../../../base/errors/index.ts'
import type { Dialect, Pool, PoolOptions } from './dialect.ts'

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
  reasonOf: (error) => REASONS[String(error.code)] ?? 'other',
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

function createPool({ url, poolSize, lockTimeout }: PoolOptions): Pool {
  const pg = loadPeer<typeof Pg>('PostgreSQL', 'pg')
  const types = new pg.TypeOverrides()
  types.setTypeParser(pg.types.builtins.INT8, Number)
  types.setTypeParser(pg.types.builtins.NUMERIC, Number)
  types.setTypeParser(pg.types.builtins.BOOL, (text) => Number(text === 't'))

  const pool = new pg.Pool({
    connectionString: url,
    max: poolSize,
    types,
    lock_timeout: lockTimeout,
    connectionTimeoutMillis: lockTimeout,
    allowExitOnIdle: true,
  })
  // Unheard, a lost connection would end the process. The pool replaces it, and its queries fail by themselves.
  pool.on('error', () => {})
  pool.on('connect', (client) => client.on('error', () => {}))

  return {
    async acquire() {
      const client = await pool.connect()
      return {
        async run(sql, values) {
          const { command, rows, rowCount } = await client.query(sql, [...values])
          return command === 'SELECT' ? { rows } : { rows, numAffectedRows: BigInt(rowCount ?? 0) }
        },
        release: (isBroken) => client.release(isBroken),
      }
    },
    close: () => pool.end(),
  }
}
