import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { globSync } from 'tinyglobby'
import type { Plugin, ResolvedConfig, Rollup } from 'vite'
import {
  type BuildManifest,
  hashedFilesOf,
  integrityOf,
  MANIFEST_FILE,
  MANIFEST_VERSION,
  type ManifestFile,
  makeJoinIndex,
  readManifest,
  SMALLEST_COMPRESSED,
  writeAtomically,
  writeCompressedCopies,
} from '../../pipeline/index.ts'
import { onlyStylesheet, REPORTER_PLUGIN } from '../vite-internals.ts'
import type { EntryBuild } from './entry-build.ts'
import { isHashed } from './output-names.ts'

const ONLY_READ_WRITTEN_FILES = ['pagewright', REPORTER_PLUGIN]

export interface WrittenBundle {
  readonly config: ResolvedConfig
  readonly base: string | null
  readonly entries: EntryBuild
  readonly bundle: Rollup.OutputBundle
  readonly output: Rollup.NormalizedOutputOptions
}

/** Writes the compressed copies and then the manifest, so that a server which sees it finds all the rest. */
export async function writeManifest(
  folder: string,
  { config, base, entries, bundle, output }: WrittenBundle,
): Promise<void> {
  const files = new Map(entries.folders.listed)
  const texts = new Map<string, string>()
  const mustReread = mayEditWrittenFiles(config, output)
  for (const [name, file] of Object.entries(bundle)) {
    if (isPrivate(name, config)) continue
    const path = `${folder}/${name}`
    const bytes = mustReread
      ? readFileSync(path)
      : Buffer.from(file.type === 'chunk' ? file.code : file.source)
    const finished = finishFile(path, bytes, isHashed(file, output))
    files.set(name, finished)
    if (finished.hashed && finished.integrity) texts.set(name, bytes.toString())
  }
  const assetsDir = config.build.assetsDir.replace(/^\.(?:\/|$)|\/$/g, '')
  const sources = entries.sources(
    new Set(files.keys()),
    config.build.cssCodeSplit ? undefined : onlyStylesheet(bundle),
  )
  const hashed = [...files].flatMap(([name, file]) => (file.hashed ? name : []))
  const index = await makeJoinIndex({ entries: entries.entries, sources, files: hashed.sort(), texts })
  const joinIndex = posix.join(assetsDir, index.name)
  writeText(join(folder, joinIndex), index.json)
  const manifest: BuildManifest = {
    version: MANIFEST_VERSION,
    base,
    assetsDir,
    sources,
    files: Object.fromEntries(files),
    publicFiles: publicFilesOf(config),
    earlierFiles: earlierFilesIn(folder).filter((name) => !files.has(name)),
    joinIndex,
  }
  writeText(join(folder, MANIFEST_FILE), JSON.stringify(manifest))
}

function writeText(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true })
  writeAtomically(path, Buffer.from(text))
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
  return { size: bytes.length, hashed, integrity: integrityOf(bytes) }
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
