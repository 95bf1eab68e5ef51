import { isAbsolute, relative, sep } from 'node:path'
import { type FileLookup, realPathOf } from './file-lookup.ts'

// The owner of the last node_modules in a path, and then the package in it.
const PACKAGE_PATH = /^(.*)[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^.@\\/][^\\/]*(?=[\\/])/

// An empty, `.` or `..` segment.
const UNTIDY = /(?:^|\/)\.{0,2}(?:\/|$)/

/** Either the real path of a file that may be published, or why it may not. */
export type Verdict = { readonly file: string } | { readonly refused: 'outside' | 'hidden' }

/** Decides which files may be published: those in the root, in an extension or in an installed package. */
export class PublishableFolders {
  readonly #own: readonly string[]
  /** The real folders of the packages met so far. A linked one can be anywhere. */
  readonly #packages = new Set<string>()

  constructor(realFolders: readonly string[]) {
    this.#own = realFolders
  }

  /** `path` exists and still has its links. `from` is the real folder where the search for it began. */
  judge(path: string, from: string, files: FileLookup): Verdict {
    const folders = [...this.#own, ...[...this.#packages].filter((folder) => contains(folder, from))]
    const [packageFolder, owner] = (path.includes('node_modules') && PACKAGE_PATH.exec(path)) || []
    if (packageFolder !== undefined && owner !== undefined) {
      const realOwner = realPathOf(owner + sep)
      if (contains(realOwner, from) || folders.some((folder) => contains(folder, realOwner))) {
        const realPackage = realPathOf(packageFolder)
        this.#packages.add(realPackage)
        folders.push(realPackage)
      }
    }

    const file = files.realPathOf(path)
    // The innermost folder counts, so that a package under `.pnpm` is not taken for hidden.
    const [home] = folders.filter((folder) => contains(folder, file)).sort((a, b) => b.length - a.length)
    if (home === undefined) return { refused: 'outside' }
    return isHidden(wayFrom(home, file)) ? { refused: 'hidden' } : { file }
  }
}

/** Whether `path` is `folder` or lies in it, going by the names alone. */
export function contains(folder: string, path: string): boolean {
  const way = wayFrom(folder, path)
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}

/** `path.relative`, which is slow, with a shortcut for a tidy path that starts with the folder. */
export function wayFrom(folder: string, path: string): string {
  const rest = path.startsWith(folder + sep) ? path.slice(folder.length + 1) : ''
  return sep === '/' && !UNTIDY.test(rest) ? rest : relative(folder, path)
}

/** Whether the file belongs to an installed package, which users cannot mend. */
export function isInPackage(file: string): boolean {
  return PACKAGE_PATH.test(file)
}

/** The folder of the installed package that a file belongs to. */
export function packageFolderOf(file: string): string | undefined {
  return PACKAGE_PATH.exec(file)?.[0]
}

/** Whether a name on the way starts with a dot. */
export function isHidden(relativePath: string): boolean {
  return relativePath.startsWith('.') || relativePath.includes(`${sep}.`)
}
