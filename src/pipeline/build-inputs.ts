import { readFileSync, type Stats } from 'node:fs'
import { decodeText, stampOf, statOf } from '../base/text/index.ts'

// File times are coarse, up to two seconds, so a second save soon after the first may leave them unchanged.
const CLOCK_GRAIN_MS = 2000

interface Snapshot {
  readonly stamp: string
  /** Kept for as long as the stamp alone cannot be trusted. */
  bytes?: Buffer | undefined
}

/** The files that a build read or looked for, so that one can tell whether its result still holds. */
export class BuildInputs {
  readonly #snapshots = new Map<string, Snapshot>()

  readBytes(file: string): Buffer {
    const stats = statOf(file)
    const bytes = readFileSync(file)
    this.#snapshots.set(file, { stamp: stampOf(stats), bytes: isRecent(stats) ? bytes : undefined })
    return bytes
  }

  readText(file: string): string {
    return decodeText(this.readBytes(file))
  }

  /** Notes a path, present or not, that decided how a name was resolved. */
  watch(path: string): void {
    if (!this.#snapshots.has(path)) this.#snapshots.set(path, { stamp: stampOf(statOf(path)) })
  }

  include(other: BuildInputs): void {
    for (const [path, snapshot] of other.#snapshots) {
      if (!this.#snapshots.get(path)?.bytes) this.#snapshots.set(path, snapshot)
    }
  }

  haveChanged(): boolean {
    for (const [path, snapshot] of this.#snapshots) {
      const stats = statOf(path)
      if (stampOf(stats) !== snapshot.stamp) return true
      if (!snapshot.bytes) continue
      const isSettled = !isRecent(stats)
      if (!snapshot.bytes.equals(readFileSync(path))) return true
      if (isSettled) snapshot.bytes = undefined
    }
    return false
  }
}

function isRecent(stats: Stats | undefined): boolean {
  return stats !== undefined && Date.now() - stats.ctimeMs < CLOCK_GRAIN_MS
}
