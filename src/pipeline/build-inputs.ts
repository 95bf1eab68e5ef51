import { readFileSync, type Stats } from 'node:fs'
import { decodeText, stampOf, statOf } from '../base/text/index.ts'
import { realPathOf } from './paths/file-lookup.ts'
import {
  contentAt,
  contentDigest,
  hasNewEntry,
  namesIn,
  type StoredInputs,
  storedPath,
} from './stored-inputs.ts'

// File times are coarse, up to two seconds, so a second save soon after the first may leave them unchanged.
const CLOCK_GRAIN_MS = 2000

/** Stored for a path that changed while the build ran. No content equals it. */
const UNSETTLED = 'unsettled'

interface Snapshot {
  readonly stamp: string
  /** Whether other content is sure to have another stamp, on any machine. */
  readonly isStampReliable: boolean
  /** As in `StoredInputs`. Absent for a path that was only looked for. */
  content?: string | undefined
  /** Kept for as long as the stamp alone cannot be trusted. */
  bytes?: Buffer | undefined
}

/** The files that a build read or looked for, so that one can tell whether its result still holds. */
export class BuildInputs {
  readonly #snapshots = new Map<string, Snapshot>()
  readonly #folders = new Map<string, ReadonlySet<string>>()

  readBytes(file: string): Buffer {
    const stats = statOf(file)
    const bytes = readFileSync(file)
    const content = contentDigest(bytes)
    this.#note(file, { ...snapshotOf(stats), content, bytes: isRecent(stats) ? bytes : undefined })
    return bytes
  }

  readText(file: string): string {
    return decodeText(this.readBytes(file))
  }

  /** Notes a path, present or not, that decided how a name was resolved. */
  watch(path: string): void {
    if (!this.#snapshots.has(path)) this.#snapshots.set(path, snapshotOf(statOf(path)))
  }

  /** Notes a folder in which any new file or folder matters, but for hidden ones and the `expected` name. */
  watchFolder(folder: string, expected?: string): void {
    if (this.#folders.has(folder)) return
    this.#folders.set(folder, new Set([...namesIn(folder), ...(expected ? [expected] : [])]))
  }

  include(other: BuildInputs): void {
    for (const [folder, names] of other.#folders)
      if (!this.#folders.has(folder)) this.#folders.set(folder, names)
    for (const [path, snapshot] of other.#snapshots) this.#note(path, snapshot)
  }

  haveChanged(): boolean {
    for (const [path, snapshot] of this.#snapshots) {
      const stats = statOf(path)
      if (stampOf(stats) !== snapshot.stamp || snapshot.content === UNSETTLED) return true
      if (!snapshot.bytes) continue
      const isSettled = !isRecent(stats)
      if (!snapshot.bytes.equals(readFileSync(path))) return true
      if (isSettled) snapshot.bytes = undefined
    }
    return [...this.#folders].some(([folder, names]) => hasNewEntry(folder, names))
  }

  /** For `checkStoredInputs`, in another process or on another machine. */
  toStored(root: string): StoredInputs {
    const realRoot = realPathOf(root)
    const contents: [string, string][] = []
    const links: [string, string][] = []
    const stamps: [string, string][] = []
    for (const [path, snapshot] of this.#snapshots) {
      const name = storedPath(realRoot, path)
      snapshot.content ??= contentIfUnchanged(path, snapshot)
      contents.push([name, snapshot.content])
      if (snapshot.isStampReliable && snapshot.content !== UNSETTLED) stamps.push([name, snapshot.stamp])
      const real = snapshot.stamp === 'missing' ? path : realPathOf(path)
      if (real !== path && this.#snapshots.has(real)) links.push([name, storedPath(realRoot, real)])
    }
    const stored = { contents: sorted(contents), links: sorted(links), stamps: sorted(stamps) }
    if (this.#folders.size === 0) return stored
    const folders = [...this.#folders].map(([folder, names]): [string, string[]] => [
      storedPath(realRoot, folder) || '.',
      [...names].sort(),
    ])
    return { ...stored, folders: sorted(folders) }
  }

  /** Of two looks at one path, the one that read it counts. If they disagree, the build has seen two states. */
  #note(path: string, snapshot: Snapshot): void {
    const known = this.#snapshots.get(path)
    if (known && disagree(known, snapshot)) this.#snapshots.set(path, { ...known, content: UNSETTLED })
    else if (!known?.content || (snapshot.bytes && !known.bytes)) this.#snapshots.set(path, snapshot)
  }
}

function snapshotOf(stats: Stats | undefined): Snapshot {
  // Images that are built to be reproducible give every file the same time, in whole seconds.
  const isStampReliable = stats?.isFile() === true && !isRecent(stats) && stats.ctimeMs % 1000 !== 0
  return { stamp: stampOf(stats), isStampReliable }
}

function disagree(a: Snapshot, b: Snapshot): boolean {
  return a.content && b.content ? a.content !== b.content : a.stamp !== b.stamp
}

function contentIfUnchanged(path: string, { stamp }: Snapshot): string {
  const stats = statOf(path)
  return stampOf(stats) === stamp ? contentAt(path, stats) : UNSETTLED
}

function sorted<Value>(entries: [string, Value][]): Record<string, Value> {
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)))
}

function isRecent(stats: Stats | undefined): boolean {
  return stats !== undefined && Date.now() - stats.ctimeMs < CLOCK_GRAIN_MS
}
