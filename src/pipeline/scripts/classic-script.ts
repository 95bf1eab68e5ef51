import { readText } from '../../base/text/index.ts'
import { BuildInputs } from '../build-inputs.ts'
import { typeOf } from '../paths/file-types.ts'
import { loadEsbuild, loadLexer } from '../tools/load-tools.ts'
import { applyEdits } from './code-edits.ts'
import { findTsconfig } from './transpiler.ts'

const MAY_BE_CLASSIC = ['.js', '.cjs', '.ts', '.cts']
const STARTS_WITH_IMPORT = /^\s*import\s*[{*'"]/

export interface ClassicScriptOptions {
  /** As for esbuild. */
  readonly target: string | string[]
  readonly supported?: Readonly<Record<string, boolean>>
  /** Code by the global name that it replaces. */
  readonly define: Readonly<Record<string, string>>
  readonly minify: boolean
}

/** An `import()` of a literal specifier. */
export interface LazyImport {
  readonly specifier: string
  readonly start: number
  readonly end: number
}

/**
 * Whether a script runs without `type="module"`: it has no `import` or `export` statement, no `import.meta` and no
 * top-level `await`. Code that does not parse counts as a module, so that the bundler reports the error.
 */
export function isClassicScript(file: string): boolean {
  const type = typeOf(file)
  if (!MAY_BE_CLASSIC.includes(type)) return false
  const contents = readText(file)
  // The lexer settles most modules in microseconds, where esbuild needs milliseconds.
  if (hasModuleStatements(contents)) return false
  try {
    const { metafile } = loadEsbuild().buildSync({
      stdin: { contents, loader: type.endsWith('ts') ? 'ts' : 'js' },
      write: false,
      metafile: true,
      logLevel: 'silent',
    })
    return Object.values(metafile.inputs).every(({ format }) => format !== 'esm')
  } catch {
    return false
  }
}

function hasModuleStatements(code: string): boolean {
  if (STARTS_WITH_IMPORT.test(code)) return true
  try {
    return loadLexer().parse(code)[3]
  } catch {
    return false
  }
}

/** Transpiles a classic script without wrapping it, so that its top-level names stay globals. */
export async function compileClassicScript(file: string, options: ClassicScriptOptions): Promise<string> {
  const { build, transform } = loadEsbuild()
  const contents = readText(file).replace(/^#!.*/, '')
  // esbuild cannot rewrite these, and would fail for some of the browsers in Vite's own default target.
  const supported = { 'dynamic-import': true, destructuring: true, ...options.supported }
  const shared = { target: options.target, supported, charset: 'utf8', logLevel: 'silent' } as const
  const { outputFiles } = await build({
    ...shared,
    stdin: { contents, loader: typeOf(file).endsWith('ts') ? 'ts' : 'js', sourcefile: file },
    tsconfig: findTsconfig(file, { inputs: new BuildInputs() }),
    define: usedDefines(options.define, contents),
    write: false,
  })
  const code = outputFiles[0]?.text ?? ''
  if (!options.minify) return code
  // In one pass esbuild would give its helpers one-letter names, which here are globals.
  return (await transform(code, { ...shared, minify: true })).code
}

/** esbuild refuses values that are expressions, which must not fail a script that does not use them. */
export function usedDefines(define: ClassicScriptOptions['define'], code: string): Record<string, string> {
  return Object.fromEntries(
    Object.entries(define).filter(([name]) => code.includes(name.split('.')[0] ?? '')),
  )
}

/** The `import()` calls in compiled code that name their module literally. */
export function lazyImportsIn(code: string): LazyImport[] {
  if (!code.includes('import(')) return []
  return loadLexer()
    .parse(code)[0]
    .flatMap((found) =>
      found.type === 'dynamic' && found.specifier !== undefined && !found.glob
        ? { specifier: found.specifier, start: found.importStart, end: found.importEnd }
        : [],
    )
}

/** Puts other code in the place of each call. */
export function replaceLazyImports(code: string, calls: readonly (LazyImport & { code: string })[]): string {
  const edits = calls.map((call) => ({ ...call, parts: [call.code] }))
  return applyEdits(code, edits).join('')
}
