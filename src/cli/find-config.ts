import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { ConfigurationError } from '../base/errors/index.ts'
import { isFile } from '../base/text/index.ts'

const NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((ending) => `pagewright.config.${ending}`)

/** The file that `--config` names, or else the nearest config of the package that `cwd` is in. */
export function findConfig(cwd: string, given: string | undefined): string | undefined {
  if (given === undefined) {
    const folders = foldersUpToPackage(cwd) ?? [cwd]
    return folders.flatMap((folder) => NAMES.map((name) => join(folder, name))).find(isFile)
  }
  const file = resolve(cwd, given)
  if (isFile(file)) return file
  throw new ConfigurationError(4610, `--config must name a file, but there is none at ${file}.`, { file })
}

/** Undefined outside any package: a config further up is then not this app's, and must not run. */
function foldersUpToPackage(folder: string): string[] | undefined {
  if (existsSync(join(folder, 'package.json'))) return [folder]
  const parent = dirname(folder)
  const above = parent === folder ? undefined : foldersUpToPackage(parent)
  return above && [folder, ...above]
}
