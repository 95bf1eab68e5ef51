import { realpathSync } from 'node:fs'
import { sep } from 'node:path'
import { entriesOf, isFile } from '../../base/text/index.ts'

/** The two questions that the search for a source asks about an absolute path. */
export interface FileLookup {
  isFile(path: string): boolean
  realPathOf(path: string): string
}

/** Asks the file system each time. */
export const ON_DISK: FileLookup = { isFile, realPathOf }

/** Reads each folder once, for a search of many files at one moment. Links and inexact names are asked for singly. */
export class FolderListings implements FileLookup {
  readonly #folders = new Map<string, { readonly real: string; readonly files: ReadonlySet<string> }>()

  isFile(path: string): boolean {
    return this.#listed(path) !== undefined || isFile(path)
  }

  realPathOf(path: string): string {
    return this.#listed(path) ?? realPathOf(path)
  }

  #listed(path: string): string | undefined {
    const start = path.lastIndexOf(sep) + 1
    const folder = path.slice(0, start)
    let listing = this.#folders.get(folder)
    if (listing === undefined) {
      const real = realPathOf(folder)
      const files = entriesOf(folder).flatMap((entry) => (entry.isFile() ? entry.name : []))
      listing = { real: real.endsWith(sep) ? real : real + sep, files: new Set(files) }
      this.#folders.set(folder, listing)
    }
    const name = path.slice(start)
    return listing.files.has(name) ? listing.real + name : undefined
  }
}

/** The path without links, or the path itself where nothing exists yet. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path)
  } catch {
    return path
  }
}

/** The path in the spelling under which it exists, if it does. */
export function existingFile(path: string, files: FileLookup): string | undefined {
  if (files.isFile(path)) return path
  // A name with umlauts has two spellings in Unicode, and macOS hands out the one that nobody types.
  return [path.normalize('NFD'), path.normalize('NFC')].find((form) => form !== path && files.isFile(form))
}
