import { LRUCache } from 'lru-cache'
import type { PoolConnection, QueryResult, RowDataPacket } from 'mysql2/promise'

const MOST_KEPT = 200

export interface Query {
  readonly sql: string
  readonly dateStrings?: true
}

/** The statements that one connection keeps prepared. The server has one limit for all of its clients together. */
export class PreparedStatements {
  readonly #client: PoolConnection
  readonly #kept: LRUCache<string, true>

  private constructor(client: PoolConnection, max: number) {
    this.#client = client
    this.#kept = new LRUCache({
      max,
      dispose: (_, sql) => client.unprepare(sql),
      noDisposeOnSet: true,
    })
  }

  /** If we held every connection that the server allows, half of its statements would still be free. */
  static async for(client: PoolConnection): Promise<PreparedStatements> {
    const [[row]] = await client.query<RowDataPacket[]>(
      'SELECT @@max_prepared_stmt_count DIV @@max_connections DIV 2 AS fair',
    )
    return new PreparedStatements(client, Math.max(1, Math.min(Number(row?.fair), MOST_KEPT)))
  }

  async execute(query: Query, values: (string | Buffer | null)[]): Promise<QueryResult> {
    this.#kept.set(query.sql, true)
    try {
      return (await this.#client.execute(query, values))[0]
    } catch (error) {
      if (Object(error).code !== 'ER_MAX_PREPARED_STMT_COUNT_REACHED' || this.#kept.size === 1) throw error
      // Other clients have filled the server. The statement has not run, and gets the room of our others.
      this.#kept.clear()
      return this.execute(query, values)
    }
  }
}
