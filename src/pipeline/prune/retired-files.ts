import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { ConfigurationError } from '../../base/errors/index.ts'
import { statOf } from '../../base/text/index.ts'
import { type BuildManifest, MANIFEST_VERSION } from '../manifest/build-manifest.ts'
import { RECORDS_FOLDER, readRecord, writeRecord } from '../reuse/record-file.ts'

/** For each file the latest time at which it can have been current, or null if it was when last seen. */
type Retirements = Record<string, number | null>

type Manifest = Pick<BuildManifest, 'files'> &
  Partial<Pick<BuildManifest, 'assetsDir' | 'earlierFiles' | 'publicFiles'>> & { readonly joinIndex?: string }

/**
 * Which files of a folder with a manifest are current, and since when the others are not. A file's own time cannot
 * tell: one that no release changes is written once. So each pruning notes what it finds for the next.
 */
export class RetiredFiles {
  /** These are needed whatever their age. */
  readonly current: ReadonlySet<string>
  readonly assetsDir: string
  readonly #manifest: Manifest
  readonly #releasedAt: number
  readonly #recordPath: string
  readonly #noted: Retirements

  /** Undefined if there is no such file, or it is not ours, as a web app's manifest.json is not. */
  static read(folder: string, manifestFile: string): RetiredFiles | undefined {
    const path = join(folder, manifestFile)
    const stats = statOf(path)
    const manifest = stats && readManifestAt(path)
    if (!stats || !manifest) return undefined
    // A copy may keep the time of the build. The change time is when the manifest arrived here.
    const releasedAt = Math.max(stats.mtimeMs, stats.ctimeMs)
    const recordPath = join(folder, RECORDS_FOLDER, `retired-${basename(manifestFile)}`)
    return new RetiredFiles(manifest, releasedAt, recordPath)
  }

  private constructor(manifest: Manifest, releasedAt: number, recordPath: string) {
    const { files, publicFiles = [], joinIndex } = manifest
    this.current = new Set([...Object.keys(files), ...publicFiles, ...(joinIndex ? [joinIndex] : [])])
    this.assetsDir = manifest.assetsDir ?? ''
    this.#manifest = manifest
    this.#releasedAt = releasedAt
    this.#recordPath = recordPath
    this.#noted = readRecord<Retirements>(recordPath) ?? {}
  }

  /** The hashed files that this manifest lists, or that one listed at an earlier pruning. Some may be gone. */
  listed(): string[] {
    const { files, earlierFiles = [] } = this.#manifest
    const hashed = Object.keys(files).filter((name) => files[name]?.hashed)
    return [...new Set([...hashed, ...earlierFiles, ...Object.keys(this.#noted)])]
  }

  wasCurrentSince(name: string, time: number): boolean {
    return this.current.has(name) || this.#retiredAt(name) >= time
  }

  /** `names` are our files that are still in the folder. */
  note(names: readonly string[]): void {
    const entries = names.map((name) => [name, this.current.has(name) ? null : this.#retiredAt(name)])
    writeRecord(this.#recordPath, Object.fromEntries(entries))
  }

  #retiredAt(name: string): number {
    return this.#noted[name] ?? this.#releasedAt
  }
}

function readManifestAt(path: string): Manifest | undefined {
  let problem: string
  try {
    const manifest = JSON.parse(readFileSync(path, 'utf8'))
    if (!manifest?.sources || !manifest.files) return undefined
    if (manifest.version === MANIFEST_VERSION) return manifest
    problem = `it has format version ${manifest.version}`
  } catch (cause) {
    problem = String(cause)
  }
  const message =
    `${path} cannot be read (${problem}), so it is unknown which files are current. ` +
    'Build again with this version of Pagewright, and then prune.'
  throw new ConfigurationError(2110, message, { path })
}
