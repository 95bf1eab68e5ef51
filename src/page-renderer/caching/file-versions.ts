import { hash } from 'node:crypto'
import { readdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { LRUCache } from 'lru-cache'
import { splitExtensionPath } from '../../base/configuration/index.ts'
import { readText, stampOf, statOf } from '../../base/text/index.ts'
import type { SourcePaths } from '../../pipeline/index.ts'

/** Names of partials can come from requests. */
const MAX_FILES = 20_000

/** A file that a render has read, or has looked for in vain. A folder's text is its sorted names, joined by slashes. */
export interface UsedFile {
  /** An absolute path. A template that was given as a string has none. */
  readonly path: string | undefined
  /** From `versionOfText`. */
  readonly version: string
  /** Its reader notices an edit, as in development. Otherwise it goes on with the text that it has. */
  readonly isWatched: boolean
}

/** How an entry names a used file: by its source, so that a release in another folder looks at its own. */
export type FileVersion = readonly [source: string, version: string]

/** The same for the same text, in any process. A missing file has `''`. */
export function versionOfText(text: string | undefined): string {
  return text === undefined ? '' : hash('sha256', text).slice(0, 16)
}

interface Known {
  readonly version: string
  /** Present for a file that is looked at each time. */
  readonly stamp: string | undefined
}

/** Which version of each template or label file this process would render with. */
export class FileVersions {
  readonly #paths: SourcePaths
  readonly #isDevelopment: boolean
  readonly #known = new LRUCache<string, Known>({ max: MAX_FILES })

  constructor(paths: SourcePaths, isDevelopment: boolean) {
    this.#paths = paths
    this.#isDevelopment = isDevelopment
  }

  note({ path, version, isWatched }: UsedFile): FileVersion {
    const source = path === undefined ? `string:${version}` : this.#paths.sourceOf(path)
    const known = this.#known.get(source)
    const stamp = isWatched && path !== undefined ? 'not yet taken' : undefined
    if (known?.version !== version || (known.stamp === undefined) !== (stamp === undefined)) {
      this.#known.set(source, { version, stamp })
    }
    return [source, version]
  }

  areCurrent(files: readonly FileVersion[] = []): boolean {
    return files.every(([source, version]) => this.#versionOf(source) === version)
  }

  #versionOf(source: string): string | undefined {
    const known = this.#known.get(source)
    if (known !== undefined && known.stamp === undefined) return known.version
    const path = this.#pathOf(source)
    const stats = statOf(path)
    const stamp = known !== undefined || this.#isDevelopment ? stampOf(stats) : undefined
    const isFolder = stats?.isDirectory()
    if (known !== undefined && known.stamp === stamp && !isFolder) return known.version
    try {
      const text = stats?.isFile() ? readText(path) : undefined
      const version = versionOfText(isFolder ? readdirSync(path).sort().join('/') : text)
      this.#known.set(source, { version, stamp })
      return version
    } catch {
      // The render reports it, if it still needs the file.
      return undefined
    }
  }

  #pathOf(source: string): string {
    const { root, extensions } = this.#paths
    const { key = '', path = source } = splitExtensionPath(source) ?? {}
    return resolve(extensions.get(key) ?? root, path)
  }
}
