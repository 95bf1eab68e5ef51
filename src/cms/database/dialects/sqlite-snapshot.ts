import { existsSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { statOf } from '../../../base/text/index.ts'
import type { Connect, SqliteHandle } from './sqlite-driver.ts'

/**
 * Reads a file in WAL mode in a read-only folder. SQLite shares its locks through a file beside the database, which it
 * cannot create there, so this connection takes none.
 */
export function openSnapshot(path: string, connect: Connect): SqliteHandle {
  const { href } = pathToFileURL(path)
  if (!existsSync(`${path}-wal`)) return connect(`${href}?immutable=1`)
  // `immutable` would leave out the commits in the log. In this mode SQLite indexes the log in memory.
  const handle = connect(`${href}?mode=ro&vfs=${process.platform === 'win32' ? 'win32' : 'unix'}-none`)
  handle.exec('PRAGMA locking_mode = EXCLUSIVE')
  return handle
}

/** A connection to a file that only others can write. Without locks it would not notice that they have. */
export function reopenOnChange(path: string, open: () => SqliteHandle): SqliteHandle {
  let state = stateOf(path)
  let handle = open()

  function current(): SqliteHandle {
    const now = handle.inTransaction ? state : stateOf(path)
    if (now === state) return handle
    const outdated = handle
    handle = open()
    state = now
    outdated.close()
    return handle
  }

  return {
    get inTransaction() {
      return handle.inTransaction
    },
    exec: (sql) => current().exec(sql),
    close: () => handle.close(),
    prepare(sql) {
      let owner = current()
      let statement = owner.prepare(sql)
      const prepared = () => {
        if (current() !== owner) [owner, statement] = [handle, handle.prepare(sql)]
        return statement
      }
      return {
        reader: statement.reader,
        all: (values) => prepared().all(values),
        run: (values) => prepared().run(values),
      }
    },
  }
}

function stateOf(path: string): string {
  return [statOf(path), statOf(`${path}-wal`)]
    .map((stats) => stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`)
    .join()
}
