import { resolve } from 'node:path'
import type { BuildFailure, BuildOptions, Metafile, OutputFile } from 'esbuild'
import { AssetBuildError, PagewrightError } from '../../base/errors/index.ts'
import { type BuildContext, cannotBuild, detailsOf, loadEsbuild } from '../../pipeline/index.ts'
import { findEarlyModules } from './metafile.ts'
import { SourcePlugin } from './source-plugin.ts'

/** esbuild's names for its files, which are replaced by ours. No real code holds such a word. */
export const DRAFT_NAME = /pagewright~[A-Z\d]{8}\.js/g

export interface EsbuildResult {
  readonly metafile: Metafile
  readonly outputFiles: readonly OutputFile[]
  readonly sources: SourcePlugin
}

/** Bundles these modules together, tree-shaken and split, with their imports running in the written order. */
export async function bundleModules(files: readonly string[], context: BuildContext): Promise<EsbuildResult> {
  const { root } = context.paths
  const sources = new SourcePlugin(context)
  const run = async (): Promise<EsbuildResult> => ({
    ...(await loadEsbuild().build({ ...optionsFor(files, context), plugins: [sources.plugin] })),
    sources,
  })
  const first = await run().catch((error) => {
    throw explain(error, context)
  })
  const isBareImport = (importer: string, specifier: string): boolean =>
    sources.bareImports.get(resolve(root, importer))?.has(specifier) === true
  const early = findEarlyModules(first.metafile, isBareImport)
  if (early.size === 0) return first
  sources.deferred = new Set(Array.from(early, (name) => resolve(root, name)))
  // A module with a top-level await cannot be wrapped.
  return run().catch(() => first)
}

function optionsFor(
  files: readonly string[],
  { paths, targets, minify }: BuildContext,
): BuildOptions & { write: false; metafile: true } {
  return {
    ...targets.script,
    entryPoints: [...files],
    absWorkingDir: paths.root,
    bundle: true,
    splitting: true,
    format: 'esm',
    minify,
    jsx: 'automatic',
    charset: 'utf8',
    define: { 'process.env.NODE_ENV': '"production"', global: 'globalThis' },
    outdir: '.',
    entryNames: 'pagewright~[hash]',
    chunkNames: 'pagewright~[hash]',
    write: false,
    metafile: true,
    logLevel: 'silent',
  }
}

function explain(cause: unknown, { request }: BuildContext): unknown {
  const [first] = (cause as Partial<BuildFailure>).errors ?? []
  if (first === undefined) return cause
  if (first.detail instanceof PagewrightError) return first.detail
  const location = first.detail === undefined ? first.location : undefined
  const place = { file: location?.file ?? request.source, line: location?.line }
  const message = cannotBuild(request, place, first.text.replace(/\.?$/, '.'))
  return new AssetBuildError(2300, message, detailsOf(request, place), { cause })
}
