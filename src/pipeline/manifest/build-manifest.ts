import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { ConfigurationError } from '../../base/errors/index.ts'
import { isFile } from '../../base/text/index.ts'
import type { SourceKind } from '../source-resolver.ts'
import type { StoredInputs } from '../stored-inputs.ts'

/** Where the manifest is in Vite's output folder. */
export const MANIFEST_FILE = '.vite/pagewright.json'
/** Where it is in `outDir`, for a build without Vite. */
export const OWN_MANIFEST_FILE = 'manifest.json'
export const MANIFEST_VERSION = 1

/** What a source was built to. Files are named by their path in the output folder. */
export interface BuiltSource {
  readonly file: string
  readonly module?: boolean
  /** In cascade order. */
  readonly css?: readonly string[]
  readonly preloads?: readonly string[]
  /** A module that only exports, as a plain script. */
  readonly classic?: string
  /** By specifier: the error for a bare import, unless the page's import map has it. */
  readonly unresolved?: Readonly<Record<string, string>>
}

export interface ManifestFile {
  readonly size: number
  /** Scripts and stylesheets have one. */
  readonly integrity?: string | undefined
  /** The name changes with the content. */
  readonly hashed: boolean
}

/** All that a server needs to know of a build, Vite's or our own. */
export interface BuildManifest {
  readonly version: typeof MANIFEST_VERSION
  /** Vite's `base`, or null when the files work below any prefix. */
  readonly base: string | null
  readonly assetsDir: string
  readonly sources: Readonly<Record<SourceKind, Readonly<Record<string, BuiltSource>>>>
  readonly files: Readonly<Record<string, ManifestFile>>
  /** The copies from Vite's `publicDir`. */
  readonly publicFiles: readonly string[]
  /** Hashed files of earlier builds that are still in the folder. */
  readonly earlierFiles: readonly string[]
  /** The file that says how the others are joined. It is never served. */
  readonly joinIndex?: string | undefined
  /** Made by `pagewright build`, so the server may have no sources. */
  readonly aheadOfTime?: boolean
  /** What tells whether our own build still fits the project. */
  readonly madeFrom?: { readonly recipe: string; readonly inputs: StoredInputs } | undefined
}

export const EMPTY_MANIFEST: BuildManifest = {
  version: MANIFEST_VERSION,
  base: null,
  assetsDir: '',
  sources: { script: {}, style: {}, file: {} },
  files: {},
  publicFiles: [],
  earlierFiles: [],
}

/** Reads the manifest of the build in `folder`. Throws a `ConfigurationError` if it cannot be used. */
export function readManifest(folder: string, file = MANIFEST_FILE): BuildManifest {
  const path = join(folder, file)
  const manifest = readJson(path)
  if (manifest.version !== MANIFEST_VERSION) {
    const message =
      `${path} has format version ${manifest.version}, but this Pagewright reads version ${MANIFEST_VERSION}. ` +
      'Run "vite build" with the same version of Pagewright as the server has.'
    throw new ConfigurationError(6200, message, { path, version: manifest.version })
  }
  const { sources, files, publicFiles, earlierFiles } = manifest
  const sections = [sources?.script, sources?.style, sources?.file, files, publicFiles, earlierFiles]
  if (sections.every((section) => typeof section === 'object' && section !== null)) {
    return manifest as BuildManifest
  }
  throw new ConfigurationError(6201, `${path} is incomplete. Run "vite build" again.`, { path })
}

/** Our own build in `outDir`, if there is one that can be used. */
export function findOwnManifest(outDir: string): BuildManifest | undefined {
  try {
    const manifest = readManifest(outDir, OWN_MANIFEST_FILE)
    return isFile(join(outDir, manifest.joinIndex ?? '')) ? manifest : undefined
  } catch {
    return undefined
  }
}

/** The one spelling of a source under which the manifest lists it. */
export function manifestKeyOf(source: string): string {
  return posix.normalize(source.replaceAll('\\', '/')).normalize('NFC')
}

/** The files that pages from this build, or from one before it, may still ask for. */
export function hashedFilesOf({ files, earlierFiles }: BuildManifest): string[] {
  return [...Object.keys(files).filter((name) => files[name]?.hashed), ...earlierFiles]
}

function readJson(path: string): Partial<BuildManifest> {
  try {
    return { ...JSON.parse(readFileSync(path, 'utf8')) }
  } catch (cause) {
    const message = `${path} cannot be read (${cause}). Run "vite build" again.`
    throw new ConfigurationError(6202, message, { path }, { cause })
  }
}
