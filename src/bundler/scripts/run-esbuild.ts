import { resolve } from 'node:path'
import type { BuildFailure, BuildOptions, Metafile, OutputFile } from 'esbuild'
import { AssetBuildError, PagewrightError } from '../../base/errors/index.ts'
import { type BuildContext, cannotBuild, detailsOf, loadEsbuild } from '../../pipeline/index.ts'
import { HELPER_ENTRY, HELPER_PLUGIN, withOwnHelpers } from './helper-chunk.ts'
import { findDisorder } from './import-order.ts'
import { SourcePlugin } from './source-plugin.ts'

/** esbuild's names for its files, which are replaced by ours. No real code holds such a word. */
export const DRAFT_NAME = /pagewright~\w+\.js/g

export interface EsbuildResult {
  readonly metafile: Metafile
  /** The code of each output, by its draft name. */
  readonly texts: ReadonlyMap<string, string>
  readonly sources: SourcePlugin
}

/** Bundles these modules together, tree-shaken and split, with their imports running in the written order. */
export async function bundleModules(files: readonly string[], context: BuildContext): Promise<EsbuildResult> {
  const pathOf = (name: string): string => resolve(context.paths.root, name)
  const sources = new SourcePlugin(context)
  const entries = new Set(files)
  const everDeferred = new Set<string>()
  // A mend moves code, which can put other code out of turn.
  for (;;) {
    const { metafile, outputFiles } = await runEsbuild([...entries], sources, context)
    const { early, late } = findDisorder(metafile, (importer, specifier) =>
      sources.isBareImport(pathOf(importer), specifier),
    )
    const mends = entries.size + everDeferred.size
    // What is an entry too is split off into a chunk, which its importer loads first.
    for (const name of late) entries.add(pathOf(name))
    for (const file of Array.from(early, pathOf)) {
      if (!everDeferred.has(file)) sources.deferred.add(file)
      everDeferred.add(file)
    }
    if (entries.size + everDeferred.size === mends) {
      return { metafile, texts: await withOwnHelpers(outputFiles, metafile, context.minify), sources }
    }
  }
}

async function runEsbuild(
  files: readonly string[],
  sources: SourcePlugin,
  context: BuildContext,
): Promise<Pick<EsbuildResult, 'metafile'> & { outputFiles: OutputFile[] }> {
  try {
    return await loadEsbuild().build({
      ...optionsFor(files, context),
      plugins: [HELPER_PLUGIN, sources.plugin],
    })
  } catch (error) {
    // A module that waits at its top level, or imports one that does, cannot be deferred.
    const refused = errorsOf(error).flatMap(({ location }) => location?.file ?? [])
    const undone = refused.filter((name) => sources.deferred.delete(resolve(context.paths.root, name)))
    if (undone.length === 0) throw explain(error, context)
    for (const name of undone) {
      context.warn(
        `${name} is shared between scripts and needs a top-level await, so it may run before what is imported ` +
          'ahead of it. If it depends on that, import that in it.',
      )
    }
    return runEsbuild(files, sources, context)
  }
}

function optionsFor(
  files: readonly string[],
  { paths, targets, minify }: BuildContext,
): BuildOptions & { write: false; metafile: true } {
  return {
    ...targets.script,
    entryPoints: [...files, HELPER_ENTRY].map((file, index) => ({ in: file, out: `pagewright~${index}` })),
    absWorkingDir: paths.root,
    bundle: true,
    splitting: true,
    format: 'esm',
    minify,
    jsx: 'automatic',
    charset: 'utf8',
    define: { 'process.env.NODE_ENV': '"production"', global: 'globalThis' },
    outdir: '.',
    chunkNames: 'pagewright~[hash]',
    write: false,
    metafile: true,
    logLevel: 'silent',
  }
}

function errorsOf(cause: unknown): BuildFailure['errors'] {
  return (cause as Partial<BuildFailure>).errors ?? []
}

/** Our error for a failure of esbuild. `onlyFile` is the file of a build that had just one. */
export function explain(cause: unknown, { paths, request }: BuildContext, onlyFile?: string): unknown {
  const [first] = errorsOf(cause)
  if (first === undefined) return cause
  if (first.detail instanceof PagewrightError) return first.detail
  const location = first.detail === undefined ? first.location : undefined
  const file = location ? paths.sourceOf(onlyFile ?? resolve(paths.root, location.file)) : request.source
  const place = { file, line: location?.line }
  const message = cannotBuild(request, place, first.text.replace(/\.?$/, '.'))
  return new AssetBuildError(2300, message, detailsOf(request, place), { cause })
}
