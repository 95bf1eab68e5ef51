import { existsSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import picomatch from 'picomatch'
import { convertPathToPattern, globSync } from 'tinyglobby'

/** What a pattern leaves out. */
export interface Exclusions {
  /** Absolute folders. */
  readonly folders: readonly string[]
  /** Globs from the pattern's own folder. */
  readonly globs: readonly string[]
}

/** One glob, folder or file name. It lists the files that exist, and judges those that appear later. */
export class FilePattern {
  /** The deepest folder that holds every match. */
  readonly folder: string
  readonly #glob: string
  readonly #ignore: string[]
  readonly #isMatch: (path: string) => boolean

  constructor(home: string, pattern: string, exclusions: Exclusions = { folders: [], globs: [] }) {
    const { folder, glob } = splitPattern(home, pattern)
    const inner = exclusions.folders.flatMap((excluded) => pathBelow(folder, excluded) ?? [])
    this.folder = folder
    this.#glob = glob
    this.#ignore = [...exclusions.globs, ...inner.map((path) => `${convertPathToPattern(path)}/**`)]
    this.#isMatch = picomatch(glob, { ignore: this.#ignore, posix: true })
  }

  files(): string[] {
    const options = { cwd: this.folder, ignore: this.#ignore, expandDirectories: false }
    return globSync(this.#glob, options)
      .sort()
      .map((path) => resolve(this.folder, path))
  }

  matches(file: string): boolean {
    const path = pathBelow(this.folder, file)
    return path !== undefined && this.#isMatch(path)
  }
}

/** The way from a folder to something in it, with forward slashes. */
export function pathBelow(folder: string, path: string): string | undefined {
  const way = relative(folder, path).replaceAll(sep, '/')
  return way === '' || way === '..' || way.startsWith('../') || isAbsolute(way) ? undefined : way
}

function splitPattern(home: string, pattern: string): { folder: string; glob: string } {
  const path = resolve(home, pattern)
  const { base, glob, isGlob } = picomatch.scan(pattern)
  // A name that exists is meant as it is, even with brackets in it.
  const exists = existsSync(path)
  if (isGlob && !exists) return { folder: resolve(home, base), glob }
  if (exists && statSync(path).isDirectory()) return { folder: path, glob: '**' }
  return { folder: dirname(path), glob: convertPathToPattern(basename(path)) }
}
