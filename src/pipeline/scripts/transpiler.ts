import type { BuildFailure, BuildOptions, Loader } from 'esbuild'
import { AssetBuildError } from '../../base/errors/index.ts'
import { type BuildContext, readSource } from '../build-context.ts'
import { cannotBuild, detailsOf } from '../describe-asset.ts'
import type { MappedCode } from '../output/source-map.ts'
import { typeOf } from '../paths/file-types.ts'
import { nearestConfig } from '../paths/tsconfig-paths.ts'
import { loadEsbuild, loadLexer } from '../tools/load-tools.ts'
import { REQUIRE } from './commonjs.ts'

/** One file as plain JavaScript for the targets, laid out by esbuild, with its specifiers untouched. */
export interface Transpiled extends MappedCode {
  /** `plain` code runs the same as a classic script and as a module. */
  readonly format: 'module' | 'commonjs' | 'plain'
  readonly original: string
}

const LOADERS: Record<string, Loader> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.json': 'json',
}

export function loaderOf(file: string): Loader {
  return LOADERS[typeOf(file)] ?? 'js'
}

/** Runs esbuild on single files, and remembers the result for as long as the text stays the same. */
export class Transpiler {
  readonly #known = new Map<string, { readonly tsconfig: string; readonly result: Transpiled }>()

  transpile(file: string, context: BuildContext): Transpiled {
    const text = readSource(file, context)
    const tsconfigFile = findTsconfig(file, context)
    const configs = tsconfigFile ? context.paths.filesOfConfig(tsconfigFile) : []
    const tsconfig = configs.map((config) => context.inputs.readText(config)).join()
    const known = this.#known.get(file)
    if (known?.result.original === text && known.tsconfig === tsconfig) return known.result

    const format = typeOf(file) === '.json' ? 'esm' : undefined
    const result = runEsbuild(file, text, context, { tsconfig: tsconfigFile, format })
    this.#known.set(file, { tsconfig, result })
    return result
  }

  /** The same with `require` renamed, where it is not a local name, and without the branches that never run. */
  transpileCommonJs(file: string, context: BuildContext): Transpiled {
    return runEsbuild(file, readSource(file, context), context, {
      tsconfig: findTsconfig(file, context),
      define: { require: REQUIRE, global: 'globalThis' },
      minifySyntax: true,
    })
  }
}

function runEsbuild(file: string, original: string, context: BuildContext, extra: BuildOptions): Transpiled {
  const { paths, targets, mode } = context
  const loader = loaderOf(file)
  try {
    const { outputFiles, metafile } = loadEsbuild().buildSync({
      ...targets.script,
      ...extra,
      stdin: { contents: original.replace(/^#!.*/, ''), loader, sourcefile: paths.sourceOf(file) },
      define: { 'process.env.NODE_ENV': JSON.stringify(mode), ...extra.define },
      jsx: 'automatic',
      charset: 'utf8',
      sourcemap: mode === 'development' && 'external',
      absWorkingDir: paths.root,
      outfile: 'out.js',
      write: false,
      metafile: true,
      logLevel: 'silent',
    })
    const code = outputFiles.find(({ path }) => path.endsWith('.js'))?.text ?? ''
    const map = outputFiles.find(({ path }) => path.endsWith('.map'))?.text
    const hasModuleSyntax = Object.values(metafile.inputs).some(({ format }) => format === 'esm')
    return { code, map, original, format: hasModuleSyntax ? 'module' : formatOf(file, code) }
  } catch (error) {
    throw syntaxError(error, file, context)
  }
}

function formatOf(file: string, code: string): Transpiled['format'] {
  const type = typeOf(file)
  if (['.mjs', '.mts', '.json'].includes(type)) return 'module'
  // JSX brings an import that the source did not have.
  if (type.endsWith('sx') && loadLexer().parse(code)[3]) return 'module'
  return /\b(?:module|exports|require|this|global)\b/.test(code) ? 'commonjs' : 'plain'
}

/** The nearest `tsconfig.json`, for the files that it applies to. */
export function findTsconfig(file: string, { inputs }: Pick<BuildContext, 'inputs'>): string | undefined {
  return /\.(?:[cm]?ts|[jt]sx)$/i.test(file) ? nearestConfig(file, inputs, ['tsconfig.json']) : undefined
}

function syntaxError(cause: unknown, file: string, { paths, request }: BuildContext): unknown {
  const [first] = (cause as Partial<BuildFailure>).errors ?? []
  if (!first) return cause
  const { location, text } = first
  const place = location
    ? { file: location.file, line: location.line, column: location.column + 1 }
    : { file: paths.sourceOf(file) }
  const message = cannotBuild(request, place, `${text}.`)
  return new AssetBuildError(2220, message, detailsOf(request, place), { cause })
}
