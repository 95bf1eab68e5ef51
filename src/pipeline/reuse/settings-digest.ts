import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, join } from 'node:path'
import { isFile } from '../../base/text/index.ts'
import type { BuildSettings } from '../build-context.ts'
import { digestOf } from '../output/hashed-name.ts'
import { ownVersion } from '../own-version.ts'
import { storedPath } from '../stored-inputs.ts'

const COMPILERS = [
  'enhanced-resolve',
  'es-module-lexer',
  'esbuild',
  'lightningcss',
  'postcss',
  'postcss-load-config',
  'sass',
  'sass-embedded',
]

/** Covers all that decides a build's result, other than its input files. It is the same at any root path. */
export function settingsDigest({ paths, files, mode, minify, targets, styles }: BuildSettings): string {
  const portable = (path: string): string => storedPath(paths.root, path)
  const extensions = [...paths.extensions].map(([key, folder]) => [key, portable(folder)])
  const styleOptions = { ...styles, loadPaths: styles.loadPaths.map(portable), outDir: undefined }
  const options = [files.base, files.hasIntegrity, mode, minify, targets, extensions, styleOptions]
  return digestOf(JSON.stringify([options, versions(paths.root)]))
}

function versions(root: string): unknown[] {
  // Optional compilers may be installed beside Pagewright or beside the app.
  const compilers = [import.meta.url, join(root, 'package.json')].map((from) => {
    const { resolve } = createRequire(from)
    return COMPILERS.map((name) => versionOf(name, resolve.paths(name) ?? []))
  })
  return [ownCodeVersion(), compilers]
}

function ownCodeVersion(): string {
  try {
    // The published file has a hash of its code in its name, which tells two builds of one version apart.
    return `${ownVersion()} ${basename(import.meta.url)}`
  } catch {
    // Pagewright has been bundled into the server, without its package.json.
    return digestOf(readFileSync(new URL(import.meta.url)))
  }
}

/** Loading a compiler would take longer than all the rest, and not every one exports its package.json. */
function versionOf(name: string, folders: readonly string[]): unknown {
  const file = folders.map((folder) => join(folder, name, 'package.json')).find(isFile)
  return file && JSON.parse(readFileSync(file, 'utf8')).version
}
