import { type DatabaseConnection, type Driver, Kysely, type QueryResult } from 'kysely'
import { UsageError } from '../../../base/errors/index.ts'
import type { AnyRow, Link } from '../dialects/dialect.ts'
import type { Session } from './session.ts'

/** Kysely over tables that are only known when the program runs. */
export type AnyKysely = Kysely<Record<string, AnyRow>>

interface LinkedConnection extends DatabaseConnection {
  readonly link: Link
  isSavepoint?: boolean
}

/** A Kysely whose queries join the session's current transaction. */
export function createKysely(session: Session): AnyKysely {
  const send = async ({ link }: LinkedConnection, sql: string): Promise<void> => {
    await link.run(sql, [])
  }
  const driver: Driver = {
    init: async () => {},
    destroy: async () => {},
    acquireConnection: async () => connectionOver(await session.acquire()),
    releaseConnection: async ({ link }: LinkedConnection) => link.release(),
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

function connectionOver(link: Link): LinkedConnection {
  return {
    link,
    executeQuery: <Row>({ sql, parameters }: { sql: string; parameters: readonly unknown[] }) =>
      link.run(sql, parameters) as Promise<QueryResult<Row>>,
    streamQuery() {
      throw new UsageError(9034, 'Results cannot be streamed. Read them in parts with a limit.', {})
    },
  }
}
