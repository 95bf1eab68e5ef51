// Reads `processID` of pg's client, which pg does not document: the id that the other end gave when it connected.
import type { QueryResult } from 'kysely'
import type * as Pg from 'pg'
import { loadPeer } from '../../../base/configuration/index.ts'
import type { AnyRow, Link, Pool, PoolOptions } from './dialect.ts'
import { PreparedInserts } from './postgres-inserts.ts'

const BEGINS = /^\s*(?:begin|start\s+transaction)\b/i
const ENDS = /^\s*(?:commit|rollback)\s*$/i
/** These cannot run in a transaction, or may commit by themselves. */
const NEEDS_NO_TRANSACTION =
  /^\s*(?:vacuum|cluster|reindex|call|do|discard|alter\s+system|(?:create|drop|alter)\s+(?:database|tablespace|subscription)|(?:create|drop|alter)\b.*\bconcurrently)\b/is
/** A connection exception, a shutdown or crash, or a session that the server has ended for its age. */
const SESSION_ENDED = /^(?:08(?!P01)|57P0|25P0[34])/

interface ServerSession {
  readonly hasTimeout: boolean
  /** Absent behind a pooler, where the next statement may reach another session. */
  readonly inserts: PreparedInserts | undefined
}

export function isConnectionLost(error: unknown): boolean {
  const { code, severity, routine } = Object(error)
  // What comes from the socket, or from pg about the socket, has no severity.
  if (severity === undefined) return !(error instanceof TypeError || error instanceof RangeError)
  // PgBouncer reports a lost server with the code that PostgreSQL has for a wrong number of values, but names no routine.
  return severity === 'FATAL' || SESSION_ENDED.test(code) || (code === '08P01' && routine === undefined)
}

export function createPool({ url, poolSize, lockTimeout, readsAsText }: PoolOptions): Pool {
  const pg = loadPeer<typeof Pg>('PostgreSQL', 'pg')
  const types = new pg.TypeOverrides()
  types.setTypeParser(pg.types.builtins.INT8, Number)
  types.setTypeParser(pg.types.builtins.NUMERIC, Number)
  types.setTypeParser(pg.types.builtins.BOOL, (text) => Number(text === 't'))
  for (const name of ['DATE', 'TIMESTAMP', 'TIMESTAMPTZ', 'JSON', 'JSONB'] as const) {
    const parse = pg.types.getTypeParser(pg.types.builtins[name])
    types.setTypeParser(pg.types.builtins[name], (text) => (readsAsText() ? text : parse(text)))
  }

  const pool = new pg.Pool({
    connectionString: url,
    max: poolSize,
    types,
    connectionTimeoutMillis: lockTimeout,
    allowExitOnIdle: true,
  })
  // Unheard, a lost connection would end the process. The pool replaces it, and its queries fail by themselves.
  pool.on('error', () => {})
  pool.on('connect', (client) => client.on('error', () => {}))
  const sessions = new WeakMap<Pg.PoolClient, ServerSession>()

  return {
    async acquire() {
      const client = await pool.connect()
      const session = sessions.get(client) ?? (await startSession(client, lockTimeout))
      sessions.set(client, session)
      const link = linkTo(client, session.inserts)
      return session.hasTimeout ? link : withLocalTimeout(link, lockTimeout)
    },
    close: () => pool.end(),
  }
}

/**
 * Sets the lock timeout where the session is ours alone. A pooler such as PgBouncer refuses it as a startup parameter, and
 * would pass a setting on to its other clients. It gives itself away by an id that is not that of the server's process.
 */
async function startSession(client: Pg.PoolClient, lockTimeout: number): Promise<ServerSession> {
  const { processID = null } = client as { processID?: number | null }
  try {
    const { rows } = await client.query(
      `SELECT pg_backend_pid() = $2 AS direct,
      CASE WHEN pg_backend_pid() = $2 THEN set_config(name, $1, false) IS NOT NULL ELSE reset_val = $1 END AS holds
      FROM pg_settings WHERE name = 'lock_timeout'`,
      [String(lockTimeout), processID],
    )
    return {
      hasTimeout: rows[0]?.holds === 1,
      inserts: rows[0]?.direct === 1 ? new PreparedInserts() : undefined,
    }
  } catch (error) {
    client.release(true)
    throw error
  }
}

function linkTo(client: Pg.PoolClient, inserts: PreparedInserts | undefined): Link {
  let isLost = false
  return {
    async run(sql, values) {
      const name = inserts?.nameOf(sql)
      const query = { text: sql, values: [...values], ...(name !== undefined && { name }) }
      try {
        const { command, rows = [], rowCount } = await client.query(query)
        return command === 'SELECT' ? { rows } : { rows, numAffectedRows: BigInt(rowCount ?? 0) }
      } catch (error) {
        // The server's last words come before the socket closes, so the pool would still take it for sound.
        inserts?.forget(sql)
        isLost ||= isConnectionLost(error)
        throw error
      }
    },
    release: (isBroken) => client.release(isBroken || isLost),
  }
}

/** Sets the lock timeout for each transaction, and gives a statement outside of one a transaction of its own. */
function withLocalTimeout(link: Link, lockTimeout: number): Link {
  let isInTransaction = false
  const begin = (sql: string) => link.run(`${sql}\n; SET LOCAL lock_timeout = ${lockTimeout}`, [])

  async function runAlone(sql: string, values: readonly unknown[]): Promise<QueryResult<AnyRow>> {
    await begin('BEGIN')
    const result = await link.run(sql, values).catch(async (error: unknown) => {
      // If this fails too, the connection is lost, and the first error says more.
      await link.run('ROLLBACK', []).catch(() => {})
      throw error
    })
    await link.run('COMMIT', [])
    return result
  }

  return {
    run(sql, values) {
      if (isInTransaction) {
        isInTransaction = !ENDS.test(sql)
        return link.run(sql, values)
      }
      isInTransaction = BEGINS.test(sql)
      if (isInTransaction) return begin(sql)
      return NEEDS_NO_TRANSACTION.test(sql) ? link.run(sql, values) : runAlone(sql, values)
    },
    release: link.release,
  }
}
