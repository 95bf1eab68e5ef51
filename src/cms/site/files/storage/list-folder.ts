import { readdirSync } from 'node:fs'
import { posix } from 'node:path'
import { LimitError } from '../../../../base/errors/index.ts'
import { type Location, PROCESSED_FOLDER, realPathAt } from './public-folders.ts'

const MOST_FILES = 10_000

/** The public files of a folder, by name. Links to folders are not followed, so there can be no loop. */
export function listFolder(start: Location, isRecursive: boolean): Location[] {
  const files: Location[] = []
  const folders = [start]
  for (const current of folders) {
    const path = realPathAt(current, 'folder')
    const entries = path === undefined ? [] : readdirSync(path, { withFileTypes: true })
    for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
      const location = { folder: start.folder, name: posix.join(current.name, entry.name) }
      if (realPathAt(location)) files.push(location)
      else if (isRecursive && entry.isDirectory() && entry.name !== PROCESSED_FOLDER) folders.push(location)
    }
    if (files.length > MOST_FILES) {
      const message = `${start.folder.prefix}${start.name} has more than ${MOST_FILES} files. List a smaller folder.`
      throw new LimitError(6601, message, { limit: MOST_FILES })
    }
  }
  return files
}
