import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { siteFoldersIn } from './find-extensions.ts'

/**
 * The folder at which a relative path starts. TYPO3's paths, such as `fileadmin/a.css`, start at `public`. So in a TYPO3
 * project it is that folder, if the path's first part is there and not in the root.
 */
export function startFolderOf(root: string, path: string): string {
  const [first = ''] = path.split(/[\\/]/, 1)
  const web = join(root, 'public')
  const isOnlyInWeb = !existsSync(join(root, first)) && existsSync(join(web, first))
  return isOnlyInWeb && siteFoldersIn(root).length > 0 ? web : root
}
