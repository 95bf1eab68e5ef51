import { basename, dirname } from 'node:path'
import type { OnLoadResult, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from 'esbuild'
import {
  type BuildContext,
  cssModuleCode,
  findTsconfig,
  isBare,
  isCssModule,
  isUrl,
  kindOf,
  loaderOf,
  type Reference,
  readSource,
} from '../../pipeline/index.ts'
import { publishNamedFiles } from './named-files.ts'

/** An import of a stylesheet stays in esbuild's output under this prefix, which tells who still needs it. */
export const STYLE_MARK = 'pagewright-style:'

/** A stylesheet that a script imports. `isScoped` is a CSS module whose names the script takes. */
export interface ImportedStyle {
  readonly file: string
  readonly isScoped: boolean
}

const BARE_IMPORT = /\bimport\s*(["'])(.+?)\1/g
// esbuild takes Go's patterns. It is left alone with relative imports of scripts, which are most.
const NEEDS_A_LOOK = /^[^.]|\.(css|scss|sass|CSS)$/
const ASKED_BY_US = Symbol('asked by the plugin')

/** Gives esbuild the project's files by our rules: what may be published, how text is decoded, and what is no script. */
export class SourcePlugin {
  /** By the specifier that stands for it in the output. */
  readonly styles = new Map<string, ImportedStyle>()
  /** For each file, what it imports only for its effects. */
  readonly bareImports = new Map<string, ReadonlySet<string>>()
  /** By specifier: the error for a bare import that is in no package, and so is left to the import map. */
  readonly unresolved = new Map<string, string>()
  /** Modules that must run only when their importer does. */
  deferred: ReadonlySet<string> = new Set()
  readonly #context: BuildContext

  constructor(context: BuildContext) {
    this.#context = context
  }

  get plugin(): Plugin {
    return {
      name: 'pagewright',
      setup: (build) => {
        build.onResolve({ filter: NEEDS_A_LOOK }, (args) => this.#resolve(args, build))
        build.onLoad({ filter: /./, namespace: 'file' }, ({ path, suffix }) => this.#load(path, suffix))
        build.onLoad({ filter: /./, namespace: 'style' }, ({ pluginData }) => this.#loadStyle(pluginData))
      },
    }
  }

  async #resolve(args: OnResolveArgs, build: PluginBuild): Promise<OnResolveResult | undefined> {
    const { path: specifier, kind, importer, resolveDir } = args
    if (kind === 'entry-point' || args.pluginData === ASKED_BY_US) return undefined
    if (specifier.startsWith(STYLE_MARK)) return { path: specifier, external: true }
    const isBuiltIn = specifier.startsWith('node:')
    if (isUrl(specifier) && !isBuiltIn) return { path: specifier, external: true }

    const { paths, request, inputs } = this.#context
    const reference: Reference = {
      specifier,
      via: kind === 'require-call' ? 'require' : 'import',
      from: importer,
    }
    // This also refuses what may not be published, and notes what decided the lookup.
    const ours = isBuiltIn ? undefined : paths.follow(reference, request, inputs)
    if (ours && kindOf(ours) === 'style') return this.#resolveStyle(ours, args)
    const theirs = await build.resolve(specifier, { kind, importer, resolveDir, pluginData: ASKED_BY_US })
    if (theirs.errors.length === 0) return undefined
    // An EXT: path, or a file that its package's `exports` omits.
    if (ours) return { path: ours }

    const error = paths.missing(reference, request)
    if (!isBare(specifier)) throw error
    if (kind === 'import-statement') this.unresolved.set(specifier, error.message)
    return { path: specifier, external: true }
  }

  #resolveStyle(file: string, { path, kind, importer }: OnResolveArgs): OnResolveResult {
    const takesNames = kind === 'import-statement' && !this.bareImports.get(importer)?.has(path)
    const isScoped = takesNames && isCssModule(file)
    const mark = `${STYLE_MARK}${isScoped ? 'scoped:' : ''}${encodeURI(this.#context.paths.sourceOf(file))}`
    if (takesNames && !isScoped) {
      throw new Error(`Write import "${path}" without names, name the file *.module.css, or use Vite.`)
    }
    this.styles.set(mark, { file, isScoped })
    if (kind === 'import-statement' && !isScoped) return { path: mark, external: true }
    return { path: mark.slice(STYLE_MARK.length), namespace: 'style', pluginData: mark }
  }

  #loadStyle(mark: string): OnLoadResult {
    const style = this.styles.get(mark)
    const names = style?.isScoped ? cssModuleCode(style.file, this.#context) : ''
    return { contents: `import ${JSON.stringify(mark)};${names}` }
  }

  #load(file: string, suffix: string): OnLoadResult {
    const { paths, request, inputs, files } = this.#context
    if (suffix !== '') throw new Error(`Import ${paths.sourceOf(file)} without ${suffix}, or use Vite.`)
    paths.follow({ specifier: `./${basename(file)}`, via: 'url', from: file }, request, inputs)
    const loader = loaderOf(file)
    if (kindOf(file) !== 'script' && loader !== 'json') {
      const name = files.copy(file, inputs.readBytes(file))
      return {
        contents: `export default /* @__PURE__ */ (() => new URL("./${name}", import.meta.url).href)()`,
      }
    }
    const text = readSource(file, this.#context)
    if (loader === 'json') return { contents: text, loader }

    const tsconfig = findTsconfig(file, this.#context)
    if (tsconfig !== undefined) inputs.readText(tsconfig)
    this.bareImports.set(file, new Set(Array.from(text.matchAll(BARE_IMPORT), (found) => found[2] ?? '')))
    // esbuild wraps a module in a function once anything requires it, even code that it then drops.
    const wrap = this.deferred.has(file)
      ? `\n;var __pwWrap = () => require(${JSON.stringify(`./${basename(file)}`)})`
      : ''
    return {
      contents: publishNamedFiles(text, file, this.#context) + wrap,
      loader,
      resolveDir: dirname(file),
    }
  }
}
