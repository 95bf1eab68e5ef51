import { dirname, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { AssetPathError } from '../../base/errors/index.ts'
import { BoundedMap } from '../bounded-map.ts'
import { contains, wayFrom } from './publishable-folders.ts'

export interface NamedFile {
  readonly source: string
  /** The source that a relative path means in this file. */
  sourceBeside(path: string): string
}

/** A folder, and how the sources in it start: `EXT:shop/`. */
export type Prefix = readonly [folder: string, prefix: string]

/** A path may be computed from a request, so there is no end to them. */
const MAX_FILES = 20_000
const MAX_PATHS_IN_A_FILE = 200
export const COMPILED_SERVER =
  'If the server is compiled to a folder such as dist, import.meta.url is in that folder: ' +
  'copy the file there, or write its path from the root in place of the URL.'

/** Gives the source for a file: `EXT:key/…`, or its path from the root. It never asks the disk. */
export class SourceNames {
  readonly #root: string
  /** Every spelling of every folder. Extensions come first, the innermost leading. */
  readonly #prefixes: readonly Prefix[]
  /** Templates ask for these at each use of an asset, and `node:path` would take longer than all the rest. */
  readonly #files = new BoundedMap<string, NamedFile>(MAX_FILES)
  readonly #sourcesOfUrls = new BoundedMap<string, string>(MAX_FILES)

  constructor(realRoot: string, givenRoot: string, extensions: readonly Prefix[]) {
    this.#root = realRoot
    this.#prefixes = [
      ...extensions.toSorted(([a], [b]) => b.length - a.length),
      [realRoot, ''],
      [givenRoot, ''],
    ]
  }

  fileAt(absoluteFile: string): NamedFile {
    const known = this.#files.get(absoluteFile)
    if (known !== undefined) return known
    const neighbours = new BoundedMap<string, string>(MAX_PATHS_IN_A_FILE)
    return this.#files.keep(absoluteFile, {
      source: this.#nameOf(absoluteFile),
      sourceBeside: (path) =>
        neighbours.get(path) ??
        neighbours.keep(path, this.#nameOf(resolve(dirname(absoluteFile), path.replaceAll('\\', '/')))),
    })
  }

  sourceOfUrl(url: string): string {
    const known = this.#sourcesOfUrls.get(url)
    if (known !== undefined) return known
    const file = localPathOf(url)
    if (file !== undefined && this.#prefixes.some(([folder]) => contains(folder, file))) {
      return this.#sourcesOfUrls.keep(url, this.#nameOf(file))
    }
    const message =
      `${url} is not a file under the root (${this.#root}) or in an extension. ` +
      `Add its folder to the extensions option, or name a package's file as "package/file". ${COMPILED_SERVER}`
    throw new AssetPathError(2005, message, { identifier: url, source: url })
  }

  /** Whether `sourceOfUrl()` has given this source. */
  cameFromUrl(source: string): boolean {
    return [...this.#sourcesOfUrls.values()].includes(source)
  }

  #nameOf(absoluteFile: string): string {
    const home = this.#prefixes.find(([folder]) => contains(folder, absoluteFile))
    const [folder, prefix] = home ?? [this.#root, '']
    return prefix + wayFrom(folder, absoluteFile).replaceAll(sep, '/')
  }
}

/** Undefined for a URL that names another host, or is malformed. */
function localPathOf(url: string): string | undefined {
  try {
    return fileURLToPath(url)
  } catch {
    return undefined
  }
}
