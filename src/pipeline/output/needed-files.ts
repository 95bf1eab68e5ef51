import { closeSync, fstatSync, ftruncateSync, openSync, type Stats, utimesSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import { statOf } from '../../base/text/index.ts'
import { BoundedMap } from '../bounded-map.ts'

/** A file is marked again after this long. So the mark of one that is in use is at most twice as old. */
const MARK_INTERVAL_MS = 10 * 60 * 1000

const MAX_USERS = 100_000
const MARKS_AT_A_TIME = 100

/**
 * Notes that a file which never changes is needed now, by setting its modification time. Pruning goes by that time.
 * It does nothing on a read-only disk.
 */
export function markNeeded(path: string, stats: Stats | undefined = statOf(path)): void {
  if (stats === undefined || Date.now() - stats.mtimeMs < MARK_INTERVAL_MS) return
  try {
    const now = new Date()
    utimesSync(path, now, now)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPERM') markAsOtherUser(path)
  }
}

/** Only a file's owner may set its time, but anybody who may write to it can cut it to the length that it has. */
function markAsOtherUser(path: string): void {
  try {
    const file = openSync(path, 'r+')
    try {
      ftruncateSync(file, fstatSync(file).size)
    } finally {
      closeSync(file)
    }
  } catch {
    // Then the file is read-only to this process.
  }
}

/** The files that this process may put into a page at any time. A timer marks them, so that no request has to. */
export class NeededFiles {
  readonly #byUser = new BoundedMap<string, readonly string[]>(MAX_USERS)
  readonly #pathsOf: (name: string) => readonly string[]

  constructor(pathsOf: (name: string) => readonly string[]) {
    this.#pathsOf = pathsOf
  }

  /** `names` take the place of those that `user` needed before. */
  keep(user: string, names: readonly string[]): void {
    if (this.#byUser.size === 0) NeededFiles.#markWhileAlive(new WeakRef(this))
    this.#byUser.set(user, names)
    for (const name of names) this.#mark(name)
  }

  /** Static, so that the timer does not keep an app that nobody uses in memory. */
  static #markWhileAlive(reference: WeakRef<NeededFiles>): void {
    const timer = setInterval(() => {
      const files = reference.deref()
      if (files) void files.#markAll()
      else clearInterval(timer)
    }, MARK_INTERVAL_MS).unref()
  }

  async #markAll(): Promise<void> {
    let marked = 0
    for (const name of new Set([...this.#byUser.values()].flat())) {
      this.#mark(name)
      if (++marked % MARKS_AT_A_TIME === 0) await setImmediate()
    }
  }

  #mark(name: string): void {
    for (const path of this.#pathsOf(name)) markNeeded(path)
  }
}
