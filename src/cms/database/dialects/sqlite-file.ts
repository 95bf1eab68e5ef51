import { mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { loadDriver, type SqliteHandle } from './sqlite-driver.ts'

const MEMORY = ':memory:'

export function isBusy(error: unknown): boolean {
  return String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY')
}

/** The database that a `sqlite:` URL names. */
export class SqliteFile {
  readonly path: string
  readonly #connect = loadDriver()

  constructor(url: string) {
    const path = url.replace(/^sqlite:(\/\/)?/, '')
    this.path = path === MEMORY ? path : resolve(path)
  }

  /** Each connection to such a database has data of its own. */
  get isInMemory(): boolean {
    return this.path === MEMORY
  }

  /** A new connection, which never waits for a lock. If the error is `isBusy`, call this again. */
  open(): SqliteHandle {
    if (!this.isInMemory) mkdirSync(dirname(this.path), { recursive: true })
    const handle = this.#connect(this.path)
    try {
      handle.exec('PRAGMA journal_mode = WAL')
      return handle
    } catch (error) {
      handle.close()
      throw error
    }
  }

  /** Closes the connection that writes. */
  close(handle: SqliteHandle): void {
    try {
      // libsql keeps the file open until its statements are collected, so the log is folded in now.
      handle.exec('PRAGMA wal_checkpoint(TRUNCATE)')
    } finally {
      handle.close()
    }
  }
}
