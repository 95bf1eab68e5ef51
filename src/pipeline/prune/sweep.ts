import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { statOf } from '../../base/text/index.ts'
import { ENCODINGS } from '../output/write-built-file.ts'

export const DAY_MS = 24 * 60 * 60 * 1000
export const DEFAULT_DAYS_KEPT = 30

/** What goes wrong with one file, such as a read-only disk, does not stop the others. */
export interface SweepFailure {
  readonly path: string
  readonly code: string
}

/** Removes files that have not been marked as needed for a given time, and counts them. */
export class Sweep {
  files = 0
  bytes = 0
  readonly failures: SweepFailure[] = []
  /** What was last needed before this time goes. */
  readonly cutoff: number
  /** Nothing is removed or written. */
  readonly isDryRun: boolean

  constructor(olderThanMs: number, isDryRun = false) {
    this.cutoff = Date.now() - olderThanMs
    this.isDryRun = isDryRun
  }

  /** A request marks only the compressed copy that it gets, so the newest mark of them all counts. */
  isOld(folder: string, name: string): boolean {
    return withCopies(join(folder, name)).every((path) => (statOf(path)?.mtimeMs ?? 0) < this.cutoff)
  }

  /** Looks at the marks once more: a server may have taken the file up since it was chosen. */
  removeIfOld(folder: string, name: string): boolean {
    if (!this.isOld(folder, name)) return false
    // The file goes before its copies: whoever sees it may rely on them.
    for (const path of withCopies(join(folder, name))) this.remove(path)
    return true
  }

  remove(path: string): void {
    const stats = statOf(path)
    if (!stats?.isFile()) return
    try {
      if (!this.isDryRun) rmSync(path, { force: true })
      this.files++
      this.bytes += stats.size
    } catch (error) {
      this.failures.push({ path, code: String((error as NodeJS.ErrnoException).code) })
    }
  }
}

function withCopies(path: string): string[] {
  return [path, ...ENCODINGS.map(({ suffix }) => path + suffix)]
}
