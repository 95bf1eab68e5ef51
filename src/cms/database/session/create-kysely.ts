import { type DatabaseConnection, type Driver, Kysely, type QueryResult } from 'kysely'
import { UsageError } from '../../../base/errors/index.ts'
import type { AnyRow, Link } from '../dialects/dialect.ts'
import { purposeOf } from './purpose-of.ts'
import type { Session } from './session.ts'

/** Kysely over tables that are only known when the program runs. */
export type AnyKysely = Kysely<Record<string, AnyRow>>

interface LinkedConnection extends DatabaseConnection {
  /** Taken at the first statement, which shows whether a reader's will do. */
  link?: Promise<Link>
  isSavepoint?: boolean
}

/** A Kysely whose queries join the session's current transaction. */
export function createKysely(session: Session): AnyKysely {
  const run = async (
    connection: LinkedConnection,
    sql: string,
    values: readonly unknown[],
  ): Promise<unknown> => {
    connection.link ??= session.acquire(purposeOf(sql))
    return (await connection.link).run(sql, values)
  }
  const send = async (connection: LinkedConnection, sql: string): Promise<void> => {
    await run(connection, sql, [])
  }
  const driver: Driver = {
    init: async () => {},
    destroy: async () => {},
    async acquireConnection() {
      const connection: LinkedConnection = {
        executeQuery: <Row>({ sql, parameters }: { sql: string; parameters: readonly unknown[] }) =>
          run(connection, sql, parameters) as Promise<QueryResult<Row>>,
        streamQuery() {
          throw new UsageError(9034, 'Results cannot be streamed. Read them in parts with a limit.', {})
        },
      }
      return connection
    },
    // A link that could not be had has failed its statement already.
    releaseConnection: async ({ link }: LinkedConnection) => (await link?.catch(() => undefined))?.release(),
    beginTransaction(connection: LinkedConnection) {
      connection.isSavepoint = session.isInTransaction
      return send(connection, connection.isSavepoint ? 'SAVEPOINT kysely' : session.dialect.begin)
    },
    commitTransaction: (connection: LinkedConnection) =>
      send(connection, connection.isSavepoint ? 'RELEASE SAVEPOINT kysely' : 'COMMIT'),
    rollbackTransaction: (connection: LinkedConnection) =>
      send(connection, connection.isSavepoint ? 'ROLLBACK TO SAVEPOINT kysely' : 'ROLLBACK'),
  }
  return new Kysely({ dialect: { ...session.dialect.kysely, createDriver: () => driver } })
}
