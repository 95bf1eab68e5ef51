import { hash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import type { Plugin, ResolvedConfig, Rollup } from 'vite'
import {
  type BuildManifest,
  hashedFilesOf,
  MANIFEST_FILE,
  MANIFEST_VERSION,
  type ManifestFile,
  readManifest,
  writeAtomically,
  writeCompressedCopies,
} from '../../pipeline/index.ts'
import { onlyStylesheet, REPORTER_PLUGIN } from '../vite-internals.ts'
import type { EntryBuild } from './entry-build.ts'
import { isHashed } from './output-names.ts'

// A smaller file fits into one packet as it is.
const SMALLEST_COMPRESSED = 1024
const ONLY_READ_WRITTEN_FILES = ['pagewright', REPORTER_PLUGIN]

export interface FinishedBuild {
  readonly config: ResolvedConfig
  readonly base: string | null
  readonly entries: EntryBuild
  readonly bundle: Rollup.OutputBundle
  readonly output: Rollup.NormalizedOutputOptions
}

/** Writes the compressed copies and then the manifest, so that a server which sees it finds all the rest. */
export function writeManifest(
  folder: string,
  { config, base, entries, bundle, output }: FinishedBuild,
): void {
  const files = new Map<string, ManifestFile>()
  const mustReread = mayEditWrittenFiles(config, output)
  for (const [name, file] of Object.entries(bundle)) {
    if (isPrivate(name, config)) continue
    const path = `${folder}/${name}`
    const bytes = mustReread
      ? readFileSync(path)
      : Buffer.from(file.type === 'chunk' ? file.code : file.source)
    files.set(name, finishFile(path, bytes, isHashed(file, output)))
  }
  const manifest: BuildManifest = {
    version: MANIFEST_VERSION,
    base,
    assetsDir: config.build.assetsDir.replace(/^\.(?:\/|$)|\/$/g, ''),
    sources: entries.sources(
      new Set(files.keys()),
      config.build.cssCodeSplit ? undefined : onlyStylesheet(bundle),
    ),
    files: Object.fromEntries(files),
    publicFiles: publicFilesOf(config),
    earlierFiles: earlierFilesIn(folder).filter((name) => !files.has(name)),
  }
  const path = join(folder, MANIFEST_FILE)
  mkdirSync(dirname(path), { recursive: true })
  writeAtomically(path, Buffer.from(JSON.stringify(manifest)))
}

/** The bundle is what was written, unless another plugin has had its turn since. Reading it back takes longer. */
function mayEditWrittenFiles(config: ResolvedConfig, output: Rollup.NormalizedOutputOptions): boolean {
  const own = [config.build.rollupOptions.plugins ?? [], output.plugins].flat()
  const isOther = ({ name }: Plugin): boolean => !ONLY_READ_WRITTEN_FILES.includes(name)
  return own.length > 0 || config.plugins.some((plugin) => plugin.writeBundle && isOther(plugin))
}

function finishFile(path: string, bytes: Buffer, hashed: boolean): ManifestFile {
  if (hashed && bytes.length >= SMALLEST_COMPRESSED) writeCompressedCopies(path, bytes)
  if (!/\.(?:[cm]?js|css)$/.test(path)) return { size: bytes.length, hashed }
  const integrity = `sha384-${hash('sha384', bytes, 'base64')}`
  return { size: bytes.length, hashed, integrity }
}

function isPrivate(name: string, { build }: ResolvedConfig): boolean {
  const isHiddenMap = build.sourcemap === 'hidden' && name.endsWith('.map')
  return isHiddenMap || name.startsWith('.vite/') || name === build.manifest || name === build.ssrManifest
}

function publicFilesOf({ publicDir, build }: ResolvedConfig): string[] {
  if (!publicDir || !build.copyPublicDir || !existsSync(publicDir)) return []
  return globSync(['**', '.well-known/**'], { cwd: publicDir }).sort()
}

/** There are some when `emptyOutDir` is off. */
function earlierFilesIn(folder: string): string[] {
  try {
    return hashedFilesOf(readManifest(folder)).filter((name) => existsSync(join(folder, name)))
  } catch {
    return []
  }
}
