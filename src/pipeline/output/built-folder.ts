import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isFile, isFolder } from '../../base/text/index.ts'
import { splitUrl } from '../paths/split-url.ts'
import { digestOf, FOLDER_TYPE, hashedName, isHashedName } from './hashed-name.ts'
import { markNeeded } from './needed-files.ts'
import { draftOf, SMALLEST_COMPRESSED, writeCompressedCopies } from './write-built-file.ts'

/** Files that are published together, and keep their names. */
export interface FolderContents {
  /** The folder that they come from. */
  readonly path: string
  /** By their paths in it, with forward slashes. */
  readonly files: ReadonlyMap<string, Buffer>
  /** The one that is not a copy, but a built script. */
  readonly built?: string | undefined
}

// An empty or hidden step, or one that Windows would read as several.
const BAD_STEP = /(?:^|\/)(?:\.|\/|$)|[\\\0]/

/** A name such as `editor-0123456789abcdef.dir`, which changes with any name or content in the folder. */
export function hashedFolderName({ path, files }: FolderContents): string {
  const lines = [...files].map(([name, bytes]) => `${digestOf(bytes)} ${name.normalize()}`)
  return hashedName(path + FOLDER_TYPE, FOLDER_TYPE, lines.sort().join('\n'))
}

export function isHashedFolder(name: string): boolean {
  return name.endsWith(FOLDER_TYPE) && isHashedName(name)
}

/** `editor-….dir/lang/en.js` for a path that leads into a published folder, whatever stands before that. */
export function fromHashedFolder(path: string): string | undefined {
  if (!path.includes(`${FOLDER_TYPE}/`)) return undefined
  const steps = path.split('/')
  const start = steps.findIndex(isHashedFolder)
  return start === -1 ? undefined : steps.slice(start).join('/')
}

/** The name on disk of a file that `fromHashedFolder` has found in a URL, if `outDir` has it. */
export function findInHashedFolder(outDir: string, encoded: string): string | undefined {
  const name = splitUrl(encoded).path.normalize()
  if (BAD_STEP.test(name) || !isFile(join(outDir, name))) return undefined
  markNeeded(join(outDir, name.slice(0, name.indexOf('/'))))
  return name
}

/** Writes the folder unless it is there. A reader sees all of it or nothing. */
export function writeBuiltFolder(path: string, { files }: FolderContents): void {
  if (isFolder(path)) {
    markNeeded(path)
    return
  }
  const draft = draftOf(path)
  try {
    for (const [name, bytes] of files) {
      const file = join(draft, name.normalize())
      mkdirSync(dirname(file), { recursive: true })
      writeFileSync(file, bytes)
      if (bytes.length >= SMALLEST_COMPRESSED) writeCompressedCopies(file, bytes, writeFileSync)
    }
    renameSync(draft, path)
  } catch (error) {
    rmSync(draft, { recursive: true, force: true })
    // Another process may have been quicker.
    if (!isFolder(path)) throw error
  }
}

/** A function that reads the same files again. It keeps none of the copies in memory. */
export function rereaderOf({ path, files, built }: FolderContents): () => FolderContents {
  const kept = [...files].map(([name, bytes]) => [name, name === built ? bytes : undefined] as const)
  return () => {
    const left = kept.filter(([name, bytes]) => bytes || isFile(join(path, name)))
    const read = left.map(([name, bytes]) => [name, bytes ?? readFileSync(join(path, name))] as const)
    return { path, files: new Map(read), built }
  }
}

export function sizeOfFolder({ files }: FolderContents): number {
  return [...files.values()].reduce((sum, { length }) => sum + length, 0)
}
