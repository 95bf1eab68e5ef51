import { createHash } from 'node:crypto'
import { readdirSync, type Stats } from 'node:fs'
import { ConfigurationError } from '../../../base/errors/index.ts'
import { readText, stampOf, statOf } from '../../../base/text/index.ts'

/** Reads files and folders, and remembers enough of them to notice a change. */
export class SourceFiles {
  readonly #stamps = new Map<string, string>()
  readonly #hash = createHash('sha256')

  /** Equal for equal sources, in any process. */
  get revision(): string {
    return this.#hash.copy().digest('base64url').slice(0, 12)
  }

  isFile(path: string): boolean {
    return this.#watch(path)?.isFile() ?? false
  }

  /** The names in a folder, sorted. A missing folder has none. */
  namesIn(folder: string): string[] {
    return this.#watch(folder)?.isDirectory() ? readdirSync(folder).sort(byName) : []
  }

  isFolder(path: string): boolean {
    return this.#watch(path)?.isDirectory() ?? false
  }

  read(path: string): string {
    this.#watch(path)
    try {
      return this.note(readText(path))
    } catch (cause) {
      const message = `The file ${path} cannot be read. Check its permissions.`
      throw new ConfigurationError(1510, message, { file: path }, { cause })
    }
  }

  /** Makes a text part of the revision. */
  note(text: string): string {
    this.#hash.update(`${text.length}:${text}`)
    return text
  }

  /** Whether anything that was read or looked for is different now. */
  hasChanged(): boolean {
    return [...this.#stamps].some(([path, stamp]) => stampWithNames(path, statOf(path)) !== stamp)
  }

  #watch(path: string): Stats | undefined {
    const stats = statOf(path)
    if (!this.#stamps.has(path)) this.#stamps.set(path, stampWithNames(path, stats))
    return stats
  }
}

/** An `@import` with a wildcard depends on the names in a folder. */
function stampWithNames(path: string, stats: Stats | undefined): string {
  return stats?.isDirectory() ? `/${readdirSync(path).join('/')}` : stampOf(stats)
}

function byName(a: string, b: string): number {
  return a < b ? -1 : 1
}
