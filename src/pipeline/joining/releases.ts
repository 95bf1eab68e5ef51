import { join, posix } from 'node:path'
import { LRUCache } from 'lru-cache'
import { entriesOf, isFile, statOf } from '../../base/text/index.ts'
import { markNeeded } from '../output/needed-files.ts'
import { Combinations } from './combinations.ts'
import { CombinedFile } from './combined-file.ts'
import { buildIdOf, isSigned, parseCombinationName, readJoinIndex } from './join-index.ts'

const MAX_KEPT_BYTES = 32 * 1024 * 1024
/** The file and its two compressed copies. */
const BYTES_PER_BYTE = 1.6
const MAX_OPEN_BUILDS = 4

/** An output folder, and the folder in it that holds the join indexes. */
export interface ReleaseFolder {
  readonly folder: string
  readonly assetsDir: string
}

/** Knows each build whose files are in an output folder by its join index: this release's, and those of others. */
export class Releases {
  readonly #combined = new LRUCache<string, CombinedFile>({
    maxSize: MAX_KEPT_BYTES,
    sizeCalculation: ({ bytes, name }) => Math.ceil(bytes.length * BYTES_PER_BYTE) + name.length,
  })
  readonly #builds = new LRUCache<string, Combinations>({ max: MAX_OPEN_BUILDS })
  readonly #readIndexes = new Set<string>()
  readonly #listedFiles = new Set<string>()
  #listing: { readonly stamp: string; readonly indexes: readonly string[] } | undefined

  /** Undefined for a name that no server with one of these builds wrote. */
  combination(name: string, place: ReleaseFolder): CombinedFile | undefined {
    const known = this.#combined.get(name)
    const parsed = known === undefined ? parseCombinationName(name) : undefined
    if (parsed === undefined) return known
    const isOrigin = (index: string): boolean => buildIdOf(index) === parsed.buildId && isSigned(name, index)
    const index = this.#indexesIn(place).find(isOrigin)
    if (index === undefined) return undefined
    try {
      const build =
        this.#builds.get(index) ?? new Combinations(place.folder, index, { integrity: false, inlineCss: 0 })
      const file = new CombinedFile(name, build.codeOf(parsed.numbers))
      markNeeded(join(place.folder, index))
      this.#builds.set(index, build)
      this.#combined.set(name, file)
      return file
    } catch {
      // That release is still being copied, or has been pruned.
      return undefined
    }
  }

  /** Whether the file is there, and is a hashed one of any of the builds. */
  has(name: string, place: ReleaseFolder): boolean {
    if (!isFile(join(place.folder, name))) return false
    for (const index of this.#listedFiles.has(name) ? [] : this.#indexesIn(place)) {
      if (this.#readIndexes.has(index)) continue
      try {
        for (const file of readJoinIndex(join(place.folder, index)).files) this.#listedFiles.add(file)
        this.#readIndexes.add(index)
      } catch {
        // It may be whole by the next request.
      }
    }
    return this.#listedFiles.has(name)
  }

  /** Invented names must not have a large folder read again and again. File times are coarse, so the second counts too. */
  #indexesIn({ folder, assetsDir }: ReleaseFolder): readonly string[] {
    const path = join(folder, assetsDir)
    const stamp = `${path} ${statOf(path)?.mtimeMs} ${Math.floor(Date.now() / 1000)}`
    if (this.#listing?.stamp !== stamp) {
      const indexes = entriesOf(path).flatMap(({ name }) =>
        buildIdOf(name) ? posix.join(assetsDir, name) : [],
      )
      this.#listing = { stamp, indexes }
    }
    return this.#listing.indexes
  }
}
