import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { extname, join } from 'node:path'
import type { SourceKind, SourcePaths } from '../pipeline/index.ts'
import type { EntryList } from './entry-list.ts'
import { FilePattern, pathBelow } from './file-pattern.ts'
import { PatternList, type Patterns } from './pattern-list.ts'

const NOT_SOURCES = ['**/node_modules/**', '**/*.d.{ts,mts,cts}']
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/
const ENDINGS = /\.\{?([\w,]+)\}?$/
// Nothing shows how a listed source is used.
const ANY_USE = { maybeInline: true, asModule: false }

/** The sources that the `entries` option names. */
export class ListedSources {
  readonly #list: PatternList
  readonly #patterns: ReadonlyMap<string, FilePattern>
  readonly #paths: SourcePaths

  constructor(entries: Patterns, paths: SourcePaths, ignore: readonly string[]) {
    const list = new PatternList('entries', entries, paths)
    const exclusions = { folders: ignore, globs: NOT_SOURCES }
    this.#list = list
    this.#patterns = new Map(list.included.map((written) => [written, list.compile(written, exclusions)]))
    this.#paths = paths
  }

  get folders(): string[] {
    return [...this.#patterns.values()].map(({ folder }) => folder)
  }

  addTo(list: EntryList, warn: (message: string) => void): void {
    for (const [written, pattern] of this.#patterns) {
      const own = this.#usable(pattern, written).map((file) => this.#paths.sourceOf(file))
      if (own.length === 0 && this.#addExported(written, list)) continue
      const sources = own.length > 0 ? own : this.#inPackage(written)
      for (const source of sources) {
        const kind = this.#paths.kindOf(source)
        const error = list.add({ kind: kind ?? 'file', source, isAnyFile: kind === undefined, ...ANY_USE })
        if (error)
          warn(`The entries pattern "${written}" matches a file that cannot be built. ${error.message}`)
      }
      if (sources.length > 0) continue
      warn(
        `The entries pattern "${written}" matches no script, stylesheet or media file. ` +
          `Patterns start at ${this.#paths.root}, or with EXT: or the name of an installed package.`,
      )
    }
  }

  /** Another type, such as a PDF for `asset.url()`, counts only where the pattern spells its ending out. */
  #usable(pattern: FilePattern, written: string): string[] {
    const endings = ENDINGS.exec(written)?.[1]?.split(',') ?? []
    const isWanted = (file: string): boolean =>
      this.#paths.kindOf(file) !== undefined || endings.includes(extname(file).slice(1))
    return pattern.files().filter((file) => isWanted(file) && !this.#list.excludes(file))
  }

  /** A name such as `swiper` or `swiper/css`, which only the package can map to a script, a stylesheet or both. */
  #addExported(source: string, list: EntryList): boolean {
    if (!PACKAGE_NAME.test(source) || source.includes('*')) return false
    const kinds: SourceKind[] = ['script', 'style', 'file']
    return kinds.filter((kind) => list.add({ kind, source, ...ANY_USE }) === undefined).length > 0
  }

  #inPackage(pattern: string): string[] {
    const [name] = PACKAGE_NAME.exec(pattern) ?? []
    if (name === undefined) return []
    const candidates = createRequire(join(this.#paths.root, 'package.json')).resolve.paths(name) ?? []
    const home = candidates.find((folder) => existsSync(join(folder, name)))
    if (home === undefined) return []
    const files = this.#usable(new FilePattern(home, pattern, { folders: [], globs: NOT_SOURCES }), pattern)
    return files.flatMap((file) => pathBelow(home, file) ?? [])
  }
}
