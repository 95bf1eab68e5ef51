import type { Link, Pool, PoolOptions, Purpose } from './dialect.ts'
import { SqliteConnection } from './sqlite-connection.ts'
import { SqliteFile } from './sqlite-file.ts'

/**
 * One connection for everything, and a second for reads while a writer holds the first or waits for it. In WAL mode
 * the second never waits, and sees what was committed.
 */
export class SqlitePool implements Pool {
  readonly #main: SqliteConnection
  /** A second connection to a database in memory would not see its data. */
  readonly #reader: SqliteConnection | undefined
  #writers = 0

  constructor({ url, lockTimeout }: PoolOptions) {
    const file = new SqliteFile(url)
    this.#main = new SqliteConnection(file, lockTimeout)
    this.#reader = file.isInMemory ? undefined : new SqliteConnection(file, lockTimeout)
  }

  async acquire(purpose: Purpose): Promise<Link> {
    if (purpose === 'read') return ((this.#writers > 0 && this.#reader) || this.#main).acquire()
    this.#writers++
    try {
      const link = await this.#main.acquire()
      return {
        run: link.run,
        release: () => {
          this.#writers--
          link.release()
        },
      }
    } catch (error) {
      this.#writers--
      throw error
    }
  }

  async close(): Promise<void> {
    await this.#reader?.close()
    await this.#main.close()
  }
}
