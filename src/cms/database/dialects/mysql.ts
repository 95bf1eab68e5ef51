import { MysqlAdapter, MysqlIntrospector, MysqlQueryCompiler, type QueryResult } from 'kysely'
import type * as Mysql from 'mysql2'
import type { PoolConnection } from 'mysql2/promise'
import { loadPeer } from '../../../base/configuration/index.ts'
import type { DatabaseErrorReason } from '../../../base/errors/index.ts'
import type { AnyRow, Bind, Dialect, Pool, PoolOptions, TrimMode } from './dialect.ts'
import { PreparedStatements, type Query } from './mysql-statements.ts'

// Standard quoting and ||, so that one SQL text means the same on every database.
const SQL_MODE = 'ANSI_QUOTES,PIPES_AS_CONCAT,NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION'
// Named locks are shared by the whole server, and their names are short.
const LOCK_NAME = "'pagewright.write.' || LEFT(SHA2(DATABASE(), 256), 32)"
const REASONS: Readonly<Record<string, DatabaseErrorReason>> = {
  ER_DUP_ENTRY: 'duplicate',
  ER_LOCK_DEADLOCK: 'busy',
  ER_LOCK_WAIT_TIMEOUT: 'busy',
}
/** ER_SERVER_SHUTDOWN, MariaDB's ER_CONNECTION_KILLED and MySQL's ER_CLIENT_INTERACTION_TIMEOUT. */
const SESSION_ENDED = [1053, 1927, 4031]

export const mysql: Dialect = {
  name: 'mysql',
  kysely: {
    createAdapter: () => new MysqlAdapter(),
    createQueryCompiler: () => new MysqlQueryCompiler(),
    createIntrospector: (kysely) => new MysqlIntrospector(kysely),
  },
  maxParameters: 65_535,
  begin: 'BEGIN',
  createPool,
  reasonOf: (error) => REASONS[String(error.code)] ?? (isConnectionLost(error) ? 'connection' : 'other'),
  writeLock: {
    take: `SELECT GET_LOCK(${LOCK_NAME}, @@innodb_lock_wait_timeout) AS taken`,
    release: `SELECT RELEASE_LOCK(${LOCK_NAME})`,
  },

  placeholder: () => '?',
  inList(values, isNegated, bind) {
    const list = values.length > 0 ? values.map(bind).join(', ') : 'SELECT NULL FROM DUAL WHERE 0'
    return `${isNegated ? 'NOT IN' : 'IN'} (${list})`
  },
  like: (text, pattern) => `LOWER(${text}) LIKE LOWER(${pattern})`,
  position: (text, part) => `INSTR(${text}, ${part})`,
  asText: (value) => value,
  byteLength: (text) => `LENGTH(${text})`,
  // The average of integers would be rounded to four decimals.
  average: (number) => `AVG(${number} + 0E0)`,
  trim,
}

/** MySQL's TRIM removes a whole string where the others remove any of its characters. */
function trim(text: string, mode: TrimMode, characters: string, bind: Bind): string {
  if ([...characters].length <= 1) return `TRIM(${mode} ${bind(characters)} FROM ${text})`
  const run = `[${[...characters].map((character) => `\\x{${character.codePointAt(0)?.toString(16)}}`).join('')}]+`
  const patterns = { LEADING: `\\A${run}`, TRAILING: `${run}\\z`, BOTH: `\\A${run}|${run}\\z` }
  return `REGEXP_REPLACE(${text}, ${bind(patterns[mode])}, '')`
}

function createPool({ url, poolSize, lockTimeout, readsAsText }: PoolOptions): Pool {
  const pool = loadPeer<typeof Mysql>('MariaDB or MySQL', 'mysql2')
    .createPool({
      uri: url,
      connectionLimit: poolSize,
      charset: 'utf8mb4_bin',
      decimalNumbers: true,
      jsonStrings: true,
    })
    .promise()
  const configured = new WeakMap<object, PreparedStatements>()

  return {
    async acquire() {
      const client = await pool.getConnection()
      const statements = configured.get(client.connection) ?? (await configure(client, lockTimeout))
      configured.set(client.connection, statements)
      let isLost = false
      return {
        run: (sql, values) =>
          run(client, statements, readsAsText() ? { sql, dateStrings: true } : { sql }, values).catch(
            (error: unknown) => {
              // The server's last words come before the socket closes, so the pool would still take it for sound.
              isLost ||= isConnectionLost(error)
              throw error
            },
          ),
        release: (isBroken) => (isBroken || isLost ? client.destroy() : client.release()),
      }
    },
    close: () => pool.end(),
  }
}

function isConnectionLost(error: unknown): boolean {
  const { fatal, errno } = Object(error)
  return fatal === true || SESSION_ENDED.includes(errno)
}

async function configure(client: PoolConnection, lockTimeout: number): Promise<PreparedStatements> {
  try {
    const seconds = Math.ceil(lockTimeout / 1000)
    await client.query(`SET sql_mode = '${SQL_MODE}', innodb_lock_wait_timeout = ${seconds}`)
    // A writer that waited for the lock must see what the one before it committed.
    await client.query('SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED')
    return await PreparedStatements.for(client)
  } catch (error) {
    client.destroy()
    throw error
  }
}

async function run(
  client: PoolConnection,
  statements: PreparedStatements,
  query: Query,
  values: readonly unknown[],
): Promise<QueryResult<AnyRow>> {
  // Against a number, MySQL reads a text column as numbers, so that 0 would match every word.
  const bound = values.map((value) => (value === null || Buffer.isBuffer(value) ? value : String(value)))
  const result = bound.length > 0 ? await statements.execute(query, bound) : (await client.query(query))[0]
  if (Array.isArray(result)) return { rows: result as AnyRow[] }
  return { rows: [], numAffectedRows: BigInt(result.affectedRows), insertId: BigInt(result.insertId) }
}
