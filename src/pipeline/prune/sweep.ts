import { renameSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { entriesOf, isFile, isFolder, statOf } from '../../base/text/index.ts'
import { isHashedFolder } from '../output/built-folder.ts'
import { draftOf, ENCODINGS, finishedNameOf } from '../output/write-built-file.ts'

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
    if (!isFile(path) && !isPublishedFolder(path)) return
    const sizes = sizesAt(path)
    try {
      if (!this.isDryRun) removeAtOnce(path)
      this.files += sizes.length
      for (const size of sizes) this.bytes += size
    } catch (error) {
      this.failures.push({ path, code: String((error as NodeJS.ErrnoException).code) })
    }
  }
}

function isPublishedFolder(path: string): boolean {
  const name = basename(path)
  return isHashedFolder(finishedNameOf(name) ?? name) && isFolder(path)
}

/** Of a file, or of each file in a folder. */
function sizesAt(path: string): number[] {
  const stats = statOf(path)
  if (!stats?.isDirectory()) return stats?.isFile() ? [stats.size] : []
  return entriesOf(path).flatMap(({ name }) => sizesAt(join(path, name)))
}

/** Servers take a folder that they see for whole, so it first becomes a draft. */
function removeAtOnce(path: string): void {
  const doomed = isFolder(path) && finishedNameOf(path) === undefined ? draftOf(path) : path
  if (doomed !== path) renameSync(path, doomed)
  rmSync(doomed, { recursive: true, force: true })
}

function withCopies(path: string): string[] {
  return [path, ...ENCODINGS.map(({ suffix }) => path + suffix)]
}
