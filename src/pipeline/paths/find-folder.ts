import { basename, dirname, join } from 'node:path'
import { AssetPathError } from '../../base/errors/index.ts'
import { isFolder } from '../../base/text/index.ts'
import { detailsOf, nameOf, whereIs } from '../describe-asset.ts'
import type { SourceRequest } from '../source-resolver.ts'
import { type FileLookup, realPathOf } from './file-lookup.ts'
import { contains } from './publishable-folders.ts'

/** Has the search for a source find folders in the place of files. */
export const FOLDERS: FileLookup = { isFile: isFolder, realPathOf }

/** A package, or a folder in it. Its `exports` speak only of files. */
export function findPackageFolder(path: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', path)
  if (isFolder(folder)) return folder
  return dirname(from) === from ? undefined : findPackageFolder(path, dirname(from))
}

/** Gives the folder, unless it holds one of the app's `own` folders or all packages, and so the server's code. */
export function checkFolder(folder: string, own: readonly string[], request: SourceRequest): string {
  const holdsPackages = [folder, ...(basename(folder).startsWith('@') ? [dirname(folder)] : [])].some(
    (each) => basename(each) === 'node_modules',
  )
  if (!holdsPackages && !own.some((each) => contains(folder, each))) return folder
  const message =
    `${nameOf(request)} holds the root, an extension or several packages, and so server code${whereIs(request)}. ` +
    'Name a folder that has only files for browsers.'
  throw new AssetPathError(2403, message, detailsOf(request))
}
