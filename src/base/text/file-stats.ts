import { type Dirent, readdirSync, type Stats, statSync } from 'node:fs'

/** Undefined for any path that names nothing, including one that no file could have. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() === true
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() === true
}

/** Empty for a folder that is missing or cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

/** Changes when a file is saved, replaced, made or deleted. */
export function stampOf(stats: Stats | undefined): string {
  if (stats === undefined) return 'missing'
  return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'folder'
}
