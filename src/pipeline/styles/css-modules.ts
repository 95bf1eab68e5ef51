import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { runInNewContext } from 'node:vm'
import type { BuildFailure } from 'esbuild'
import { AssetBuildError } from '../../base/errors/index.ts'
import type { BuildContext } from '../build-context.ts'
import { cannotBuild, detailsOf, lineAt } from '../describe-asset.ts'
import { digestOf } from '../output/hashed-name.ts'
import { loadEsbuild } from '../tools/load-tools.ts'
import { compileStyle } from './compile-style.ts'
import { type CompiledStyle, Origins } from './compiled-style.ts'
import { rewriteUrls, scanStylesheet } from './scan-stylesheet.ts'

interface CssModule {
  /** What a script gets for each name in the file: one class or, with `composes`, several. */
  readonly names: ReadonlyMap<string, string>
  /** The files that it composes from, and then itself. */
  readonly files: readonly string[]
}

const COMPOSES_FROM_FILE = /\/\*[\s\S]*?\*\/|(?<![\w-])composes\s*:([^;{}"']+)\sfrom\s*(["'])(.*?)\2/gi
const EXPORT_BLOCK = /\/\*[\s\S]*?\*\/|:export\s*\{([^{}]*)\}/g
const NAME = /^[a-z_$][\w$]*$/i

/** Whether an import that takes names from the file gets class names. */
export function isCssModule(file: string): boolean {
  return /\.module\.(?:css|scss|sass)$/i.test(file)
}

/**
 * The ES module that a script gets by importing names from a CSS module. It has no imports and no side effects.
 * The CSS with these names comes from `publishCssModule`. A file that is registered, or imported without names,
 * is a plain stylesheet whose names templates use as written: that one goes to `publishStylesheet`.
 */
export function cssModuleCode(file: string, context: BuildContext): string {
  const names = [...readCssModule(file, context).names]
  const named = names.filter(([name]) => NAME.test(name) && name !== 'default')
  return [
    ...named.map(
      ([name, value], n) => `const _${n} = ${JSON.stringify(value)}; export { _${n} as ${name} };`,
    ),
    `export default ${JSON.stringify(Object.fromEntries(names))};\n`,
  ].join('\n')
}

/** `chain` holds the modules that are waiting for this one. */
export function readCssModule(file: string, context: BuildContext, chain: string[] = []): CssModule {
  const { paths, request, inputs } = context
  const style = compileStyle(file, context)
  const origins = new Origins(file, style)
  const { body } = scanStylesheet(style.css)
  const files: string[] = []
  const css = body.replace(COMPOSES_FROM_FILE, (rule, wanted?: string, _?, specifier = '', index = 0) => {
    if (wanted === undefined) return rule
    const { file: from, line } = origins.at(lineAt(body, index))
    const reference = { specifier, via: 'style', from, line } as const
    const fail = (reason: string): never => {
      const place = { file: paths.sourceOf(from), line }
      throw new AssetBuildError(2250, cannotBuild(request, place, reason), detailsOf(request, place))
    }
    const origin = paths.follow(reference, request, inputs)
    if (!origin) throw paths.missing(reference, request)
    if (origin === file) return `composes:${wanted}`
    if (chain.includes(origin))
      fail(`${specifier} composes from this file in turn. Move what they share to a third.`)
    const other = readCssModule(origin, context, [...chain, file])
    files.push(...other.files)
    const classes = wanted.trim().split(/\s+/)
    const found = classes.map((name) => other.names.get(name) ?? fail(`${specifier} has no class "${name}".`))
    return `composes: ${found.join(' ')} from global`
  })
  try {
    const names = new Map([...namesIn(css, scopeOf(file, context)), ...exportedValues(css)])
    return { names, files: [...new Set([...files, file])] }
  } catch (cause) {
    throw unreadable(cause, origins, context)
  }
}

/** The CSS with the names that `readCssModule` gives. */
export function scopeNames(file: string, context: BuildContext): CompiledStyle {
  const style = compileStyle(file, context)
  const sourcefile = scopeOf(file, context)
  const css = style.css.replace(EXPORT_BLOCK, (block, declarations?: string) =>
    declarations === undefined ? block : block.replace(/[^\n]/g, ' '),
  )
  const { code, map } = loadEsbuild().transformSync(css, {
    loader: 'local-css',
    sourcefile,
    charset: 'utf8',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
  })
  const step = JSON.stringify({ ...JSON.parse(map), sources: [pathToFileURL(file).href] })
  return { ...style, css: code, maps: [step, ...style.maps] }
}

/** Sass files hand their variables to scripts in `:export { name: value }`. */
function exportedValues(css: string): [string, string][] {
  return [...css.matchAll(EXPORT_BLOCK)].flatMap(([, declarations = '']) =>
    [...declarations.matchAll(/([\w-]+)\s*:([^;]*)/g)].map(([, name = '', value = '']): [string, string] => [
      name,
      value.trim(),
    ]),
  )
}

function unreadable(cause: unknown, origins: Origins, { paths, request }: BuildContext): unknown {
  const [first] = (cause as Partial<BuildFailure>).errors ?? []
  if (first === undefined) return cause
  const origin = origins.at(first.location?.line)
  const place = { ...origin, file: paths.sourceOf(origin.file) }
  return new AssetBuildError(2255, cannotBuild(request, place, `${first.text}.`), detailsOf(request, place), {
    cause,
  })
}

/** esbuild starts each name with that of the file, so this one is the same on every machine and for no other file. */
function scopeOf(file: string, { paths }: BuildContext): string {
  const stem = /[a-z][a-z\d]*/i.exec(basename(file))?.[0]
  return `${stem}_${digestOf(paths.sourceOf(file)).slice(0, 8)}.css`
}

/** esbuild tells the names only to a script that imports the file, and synchronously it reads only from disk. */
function namesIn(css: string, fileName: string): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'pagewright-'))
  try {
    writeFileSync(
      join(folder, fileName),
      rewriteUrls(css, () => 'data:,'),
    )
    const { outputFiles } = loadEsbuild().buildSync({
      stdin: { contents: `import names from './${fileName}'; found(names)`, resolveDir: folder },
      loader: { '.css': 'local-css' },
      bundle: true,
      outfile: 'out.js',
      write: false,
      logLevel: 'silent',
    })
    const names: Record<string, string> = {}
    const code = outputFiles.find(({ path }) => path.endsWith('.js'))?.text ?? ''
    runInNewContext(code, { found: (value: object) => Object.assign(names, value) })
    return new Map(Object.entries(names))
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
