import { readText } from '../../base/text/index.ts'
import { typeOf } from '../paths/file-types.ts'
import { loadEsbuild, loadLexer } from '../tools/load-tools.ts'

const MAY_BE_CLASSIC = ['.js', '.cjs', '.ts', '.cts']
const STARTS_WITH_IMPORT = /^\s*import\s*[{*'"]/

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
