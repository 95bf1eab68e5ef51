import { readText } from '../../base/text/index.ts'
import { BuildInputs } from '../build-inputs.ts'
import { typeOf } from '../paths/file-types.ts'
import { loadEsbuild, loadLexer } from '../tools/load-tools.ts'
import { applyEdits } from './code-edits.ts'
import { findTsconfig } from './transpiler.ts'

export interface ClassicScriptOptions {
  /** As for esbuild. */
  readonly target: string | string[]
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

/** Transpiles a classic script without wrapping it, so that its top-level names stay globals. */
export async function compileClassicScript(file: string, options: ClassicScriptOptions): Promise<string> {
  const { build, transform } = loadEsbuild()
  const contents = readText(file).replace(/^#!.*/, '')
  // esbuild cannot rewrite these, and would fail for some of the browsers in Vite's own default target.
  const supported = { 'dynamic-import': true, destructuring: true }
  const shared = { target: options.target, supported, charset: 'utf8', logLevel: 'silent' } as const
  // esbuild refuses values that are expressions, which must not fail a script that does not use them.
  const used = Object.entries(options.define).filter(([name]) => contents.includes(name.split('.')[0] ?? ''))
  const { outputFiles } = await build({
    ...shared,
    stdin: { contents, loader: typeOf(file).endsWith('ts') ? 'ts' : 'js', sourcefile: file },
    tsconfig: findTsconfig(file, { inputs: new BuildInputs() }),
    define: Object.fromEntries(used),
    write: false,
  })
  const code = outputFiles[0]?.text ?? ''
  if (!options.minify) return code
  // In one pass esbuild would give its helpers one-letter names, which here are globals.
  return (await transform(code, { ...shared, minify: true })).code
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
