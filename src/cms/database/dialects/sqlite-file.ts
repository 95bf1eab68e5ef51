import { accessSync, constants, existsSync, mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isMadeByTypo3 } from '../schema/fitting/typo3-marks.ts'
import { loadDriver, type SqliteHandle } from './sqlite-driver.ts'
import { openSnapshot, reopenOnChange } from './sqlite-snapshot.ts'

const MEMORY = ':memory:'
/** libsql has no name for SQLITE_READONLY_DIRECTORY, which is 1544. */
const CANNOT_WRITE = /^(?:SQLITE_READONLY|SQLITE_CANTOPEN|UNKNOWN_SQLITE_ERROR_1544$|EACCES|EPERM|EROFS)/

export function isBusy(error: unknown): boolean {
  return codeOf(error).startsWith('SQLITE_BUSY')
}

/** The absolute path in a `sqlite:` URL, unless the database is in memory. */
export function sqliteFileOf(url: string): string | undefined {
  const path = url.replace(/^sqlite:(\/\/)?/, '')
  return path === MEMORY ? undefined : resolve(path)
}

/** The database that a `sqlite:` URL names. */
export class SqliteFile {
  readonly path: string
  readonly #connect = loadDriver()
  #isTypo3 = false

  constructor(url: string) {
    this.path = sqliteFileOf(url) ?? MEMORY
  }

  /** Each connection to such a database has data of its own. */
  get isInMemory(): boolean {
    return this.path === MEMORY
  }

  /** A new connection, which never waits for a lock. If the error is `isBusy`, call this again. */
  open(): SqliteHandle {
    if (!this.isInMemory) mkdirSync(dirname(this.path), { recursive: true })
    return (
      this.#openWith((handle) => this.#prepareForWriting(handle)) ??
      reopenOnChange(this.path, () => this.#openWith() ?? openSnapshot(this.path, this.#connect))
    )
  }

  /** Closes the connection that writes. */
  close(handle: SqliteHandle): void {
    try {
      // libsql keeps the file open until its statements are collected, so the log is folded in now.
      // Not so for a reader of TYPO3's file, which it would change.
      const [written] = handle.prepare('SELECT total_changes() AS count').all([])
      if (!this.#isTypo3 || written?.count) handle.exec('PRAGMA wal_checkpoint(TRUNCATE)')
    } catch {
      // The file is read-only, or the log stays for the next connection. Nothing that was committed is lost.
    }
    handle.close()
  }

  /** TYPO3's file keeps its journal mode, which is written in the file. */
  #prepareForWriting(handle: SqliteHandle): void {
    const columns = handle.prepare('SELECT 1 FROM pragma_table_info(?) WHERE name = ?')
    this.#isTypo3 = isMadeByTypo3((table, field) => columns.all([table, field]).length > 0)
    if (!this.#isTypo3) handle.exec('PRAGMA journal_mode = WAL')
    else for (const path of [this.path, dirname(this.path)]) accessSync(path, constants.W_OK)
  }

  /** A connection that `prepare` has used, or none if that takes the right to write to the file or its folder. */
  #openWith(prepare?: (handle: SqliteHandle) => void): SqliteHandle | undefined {
    const handle = this.#connect(this.path)
    try {
      handle.exec('SELECT 1 FROM sqlite_master LIMIT 1')
      prepare?.(handle)
      return handle
    } catch (error) {
      handle.close()
      if (CANNOT_WRITE.test(codeOf(error)) && existsSync(this.path)) return undefined
      throw error
    }
  }
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code)
}
