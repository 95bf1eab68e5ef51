import { dirname, join, posix, relative, sep } from 'node:path'
import { isFile, readText } from '../../base/text/index.ts'
import { loadEsbuild } from '../tools/load-tools.ts'
import { readScriptFacts, type ScriptFacts } from './script-facts.ts'

/** A package's file that is registered as a script, but was written to be imported or required. */
export interface PackageModule {
  readonly format: 'an ES module' | 'CommonJS'
  /** Whether a tag for it has no effect at all. */
  readonly isIdle: boolean
  /** Whether somebody who uses this global means the package. */
  isMeantBy(name: string): boolean
  maySet(name: string): boolean
  /** The source of the package's file for a plain `<script>`. */
  browserSource(): string | undefined
}

/** Undefined for a file that is made for a plain `<script>`. */
export function readPackageModule(source: string, file: string, own: ScriptFacts): PackageModule | undefined {
  if (!own.isModule && !isCommonJs(own)) return undefined
  const name = source.split('/', source.startsWith('@') ? 2 : 1).join('/')
  const { folder, manifest } = packageAround(file, name)
  const names = [name, String(manifest.name ?? name)]
  // `chart.js` is `Chart`, and `@popperjs/core` is `Popper`.
  const words = names
    .flatMap((full) => full.split('/'))
    .flatMap((part) => [part, part.replace(/[.-]?js$|\.org$|-es$/, '')])
  const globals = new Set(words.map(plain))
  const running = own.isModule ? whatRuns(file) : undefined
  const isIdle = !own.isModule || (own.hasExports && running?.actsOnPage === false)
  let found: { source: string | undefined } | undefined
  return {
    format: own.isModule ? 'an ES module' : 'CommonJS',
    isIdle,
    isMeantBy: (global) => globals.has(plain(global)) || (global === '$' && globals.has('jquery')),
    maySet: (global) => !isIdle && (running?.assigns.has(global) ?? true),
    browserSource() {
      if (found === undefined) {
        // As in Swiper, where `swiper-bundle.js` stands beside `swiper-bundle.mjs`.
        const twin = relative(folder, file)
          .replaceAll(sep, '/')
          .replace(/(?:\.esm?|\.module)?\.m?js$/, '.js')
        const paths = browserPaths(manifest, words)
        const path = (source === name ? [...paths, twin] : [twin, ...paths]).find((candidate) =>
          isForBrowsers(join(folder, candidate)),
        )
        found = { source: path && posix.join(name, path) }
      }
      return found.source
    },
  }
}

const COMMONJS = ['module', 'exports', 'require']

type Manifest = Readonly<Record<string, unknown>>

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d$]/g, '')
}

/** UMD asks for these before it uses them. */
function isCommonJs({ needsAtOnce, asksFor }: ScriptFacts): boolean {
  return COMMONJS.some((name) => needsAtOnce.has(name)) && !COMMONJS.some((name) => asksFor.has(name))
}

/** A package's inner folders may have a `package.json` too, with no name or another. */
function packageAround(file: string, name: string): { folder: string; manifest: Manifest } {
  const folder = dirname(file)
  const path = join(folder, 'package.json')
  const manifest: Manifest = isFile(path) ? JSON.parse(readText(path)) : {}
  const isTop = manifest.name === name || folder.endsWith(join('node_modules', name)) || folder === file
  return isTop ? { folder, manifest } : packageAround(folder, name)
}

/** The module and its imports, less all that only an importer could reach. Nothing, if its `sideEffects` say so. */
function whatRuns(file: string): ScriptFacts | undefined {
  try {
    const { outputFiles } = loadEsbuild().buildSync({
      stdin: { contents: `import ${JSON.stringify(file)}`, resolveDir: dirname(file) },
      bundle: true,
      format: 'esm',
      write: false,
      logLevel: 'silent',
    })
    return readScriptFacts(outputFiles[0]?.text ?? '')
  } catch {
    return undefined
  }
}

function browserPaths({ unpkg, jsdelivr, browser, main }: Manifest, words: readonly string[]): string[] {
  const named = [unpkg, jsdelivr, browser, main].filter((path) => typeof path === 'string')
  const usual = words.flatMap((word) =>
    ['.umd', '.global', '', '-bundle'].flatMap((kind) =>
      ['dist/', 'dist/umd/', ''].flatMap((folder) => [
        `${folder}${word}${kind}.js`,
        `${folder}${word}${kind}.min.js`,
      ]),
    ),
  )
  // Where there is a bundle, as with Bootstrap, the plain file needs further scripts.
  return [...named.flatMap((path) => [path.replace(/\.js$/, '.bundle.js'), path]), ...usual]
}

function isForBrowsers(file: string): boolean {
  const facts = file.endsWith('.js') && isFile(file) ? readScriptFacts(readText(file)) : undefined
  return facts !== undefined && !facts.isModule && !isCommonJs(facts)
}
