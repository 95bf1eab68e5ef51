import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { splitExtensionPath, startFolderOf } from '../../../base/configuration/index.ts'
import { didYouMean } from '../../../base/errors/index.ts'
import { fitsWildcards } from '../conditions/patterns.ts'
import type { SourceFiles } from './source-files.ts'

/** The folders in which TypoScript may lie. */
export interface Homes {
  readonly root: string
  readonly extensions?: Readonly<Record<string, string>> | undefined
  /** What the names of imported files end with. Default: `.typoscript`. */
  readonly endings?: readonly string[] | undefined
  /** Whether a folder stands for the files of its subfolders too. */
  readonly readsSubfolders?: boolean | undefined
}

/** The files that a path stands for, or why it stands for none. */
export type Found = { readonly files: string[] } | { readonly problem: string }

/** Turns the paths of `@import` into files. */
export class ImportPaths {
  readonly #root: string
  readonly #extensions: ReadonlyMap<string, string>
  readonly #endings: readonly string[]
  readonly #readsSubfolders: boolean
  readonly #files: SourceFiles

  constructor(
    { root, extensions = {}, endings = ['.typoscript'], readsSubfolders = false }: Homes,
    files: SourceFiles,
  ) {
    this.#readsSubfolders = readsSubfolders
    this.#endings = endings
    this.#root = resolve(root)
    this.#extensions = new Map(
      Object.entries(extensions).map(([key, folder]) => [key, resolve(root, folder)]),
    )
    this.#files = files
  }

  /** What an `@import` in the file `from` names. A relative path is tried beside that file, then under the root. */
  findImport(target: string, from: string | undefined): Found {
    const beside = from === undefined ? this.#root : dirname(from)
    const homes = [this.#root, ...this.#extensions.values(), beside]
    const places = this.#placesOf(
      target,
      target.startsWith('.') ? [beside] : [beside, startFolderOf(this.#root, target)],
    )
    const allowed = places.filter((place) => homes.some((home) => pathIn(home, place) !== undefined))
    if (places.length > 0 && allowed.length === 0) {
      return {
        problem: `${target} lies outside the root and the extensions. Add its folder to "extensions".`,
      }
    }
    const found = this.#firstFound(target, allowed)
    const matchesSeveral = target.includes('*') || !this.#hasEnding(target)
    // `@import './'` is how a file asks for its siblings.
    return 'files' in found && matchesSeveral ? { files: found.files.filter((file) => file !== from) } : found
  }

  /** What a path in the app's options names. It may lie anywhere and have any ending. */
  findEntry(target: string): Found {
    const places = this.#placesOf(target, [this.#root])
    const files = places.filter((place) => this.#files.isFile(place))
    return files.length > 0 ? { files } : this.#firstFound(target, places)
  }

  /** How messages name a file. */
  nameOf(file: string): string {
    for (const [key, folder] of this.#extensions) {
      const path = pathIn(folder, file)
      if (path !== undefined) return `EXT:${key}/${path}`
    }
    return pathIn(this.#root, file) ?? file
  }

  #placesOf(target: string, folders: readonly string[]): string[] {
    const { key, path = '' } = splitExtensionPath(target) ?? {}
    if (key === undefined) return folders.map((folder) => resolve(folder, target))
    const folder = this.#extensions.get(key)
    return folder === undefined ? [] : [join(folder, path)]
  }

  #firstFound(target: string, places: readonly string[]): Found {
    const [first] = places
    if (first === undefined) {
      const key = splitExtensionPath(target)?.key ?? ''
      const advice = didYouMean(key, this.#extensions.keys()) || ' Add it to "extensions".'
      return { problem: `${target} is in the unknown extension ${key}.${advice}` }
    }
    const results = places.map((place) => this.#filesAt(place))
    const files = results.find((result) => result?.length) ?? results.find((result) => result !== undefined)
    if (files) return { files }
    const advice = didYouMean(basename(first), this.#files.namesIn(dirname(first)))
    return {
      problem: `${target} is neither a ${this.#endings[0]} file nor a folder.${advice || ' Check the path.'}`,
    }
  }

  /** Undefined when nothing is there. An empty folder is no fault. */
  #filesAt(place: string): string[] | undefined {
    if (this.#hasEnding(place) && this.#files.isFile(place)) return [place]
    if (this.#files.isFolder(place)) return this.#allIn(place)
    const ending = this.#endings.find((ending) => this.#files.isFile(place + ending))
    if (ending !== undefined) return [place + ending]
    const isPattern = basename(place).includes('*') && this.#files.isFolder(dirname(place))
    return isPattern ? this.#matching(dirname(place), basename(place)) : undefined
  }

  #hasEnding(path: string): boolean {
    return this.#endings.some((ending) => path.endsWith(ending))
  }

  #allIn(folder: string): string[] {
    const names = this.#readsSubfolders
      ? this.#files.namesIn(folder).filter((name) => !name.startsWith('.'))
      : []
    const subfolders = names.map((name) => join(folder, name)).filter((path) => this.#files.isFolder(path))
    return [...this.#matching(folder, '*'), ...subfolders.flatMap((path) => this.#allIn(path))]
  }

  #matching(folder: string, pattern: string): string[] {
    // Hidden files are editors' locks and macOS's `._` companions.
    const isWanted = (name: string): boolean =>
      this.#hasEnding(name) &&
      !name.startsWith('.') &&
      ['', ...this.#endings].some((ending) => fitsWildcards(name, pattern + ending))
    return this.#files
      .namesIn(folder)
      .filter(isWanted)
      .map((name) => join(folder, name))
      .filter((file) => this.#files.isFile(file))
  }
}

function pathIn(folder: string, file: string): string | undefined {
  const keys = relative(folder, file).split(sep)
  return keys[0] === '..' || isAbsolute(keys.join(sep)) ? undefined : keys.join('/')
}
