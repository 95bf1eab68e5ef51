import { lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { UsageError } from '../../base/errors/index.ts'

/** Writes all of the files or, if anything is in the way of one, none. Those in `replaced` may exist. */
export function writeNewFiles(
  folder: string,
  files: Readonly<Record<string, string | Buffer>>,
  replaced: readonly string[],
): void {
  const names = Object.keys(files).filter((name) => !replaced.includes(name))
  const clashes = [...new Set(names.flatMap((name) => obstacleTo(join(folder, name)) ?? []))]
  if (clashes.length > 0) {
    const message = `Nothing was written, because these exist already. Choose another folder, or move them.\n  ${clashes.join('\n  ')}`
    throw new UsageError(4650, message, { clashes })
  }
  for (const [name, text] of Object.entries(files)) {
    const file = join(folder, name)
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, text, { flag: replaced.includes(name) ? 'w' : 'wx' })
  }
}

/** The file itself, even as a dangling link, or something that is no folder where it needs one. */
function obstacleTo(file: string): string | undefined {
  let nearest = file
  while (!isTaken(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest)
  const isFolder = nearest !== file && statSync(nearest, { throwIfNoEntry: false })?.isDirectory()
  return isFolder ? undefined : nearest
}

function isTaken(path: string): boolean {
  try {
    lstatSync(path)
    return true
  } catch {
    return false
  }
}
