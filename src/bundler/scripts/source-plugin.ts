import { basename, dirname } from 'node:path'
import type { OnLoadResult, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from 'esbuild'
import { AssetBuildError } from '../../base/errors/index.ts'
import {
  type BuildContext,
  cannotBuild,
  cssModuleCode,
  detailsOf,
  isBare,
  isCssModule,
  isInPackage,
  isUrl,
  kindOf,
  loaderOf,
  type Reference,
  readSource,
} from '../../pipeline/index.ts'
import { publishNamedFiles } from './named-files.ts'
import { ScriptSource } from './script-source.ts'

/** An import of a stylesheet stays in esbuild's output under this prefix, which tells who still needs it. */
export const STYLE_MARK = 'pagewright-style:'

/** A stylesheet that a script imports. `isScoped` is a CSS module whose names the script takes. */
export interface ImportedStyle {
  readonly file: string
  readonly isScoped: boolean
}

/** A relative import that is neither a stylesheet nor has a query. */
const PLAIN_PATH = /^\.(?!.*(?:\?|\.(?:css|scss|sass)$))/i
const ASKED_BY_US = Symbol('asked by the plugin')

/** Gives esbuild the project's files by our rules: what may be published, how text is decoded, and what is no script. */
export class SourcePlugin {
  /** By the specifier that stands for it in the output. */
  readonly styles = new Map<string, ImportedStyle>()
  /** Modules that must run only when their importer does. */
  readonly deferred = new Set<string>()
  readonly #context: BuildContext
  readonly #scripts = new Map<string, ScriptSource>()
  /** By importer: the bare imports that are in no package. */
  readonly #unresolved = new Map<string, Map<string, Reference>>()

  constructor(context: BuildContext) {
    this.#context = context
  }

  get plugin(): Plugin {
    return {
      name: 'pagewright',
      setup: (build) => {
        build.onResolve({ filter: /./ }, (args) => this.#resolve(args, build))
        build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => this.#load(path))
        build.onLoad({ filter: /./, namespace: 'style' }, ({ pluginData }) => this.#loadStyle(pluginData))
      },
    }
  }

  /** Whether the file imports this only for its effects. */
  isBareImport(importer: string, specifier: string): boolean {
    return this.#scripts.get(importer)?.bareImports.has(specifier) === true
  }

  /** The import, if only the page's import map can satisfy it. */
  unresolved(importer: string, specifier: string): Reference | undefined {
    return this.#unresolved.get(importer)?.get(specifier)
  }

  async #resolve(args: OnResolveArgs, build: PluginBuild): Promise<OnResolveResult | undefined> {
    const { path: specifier, kind, importer, resolveDir } = args
    if (args.pluginData === ASKED_BY_US) return undefined
    if (kind === 'entry-point') return isOwnJavaScript(specifier) ? { path: specifier } : undefined
    if (specifier.startsWith(STYLE_MARK)) return { path: specifier, external: true }
    const isBuiltIn = specifier.startsWith('node:')
    if (isUrl(specifier) && !isBuiltIn) return { path: specifier, external: true }
    // Packages have thousands of these, and our lookup is slow. The file is still checked when it is loaded.
    if (PLAIN_PATH.test(specifier) && isInPackage(importer)) return undefined

    const { paths, request, inputs } = this.#context
    const via = kind === 'require-call' ? 'require' : 'import'
    const reference = this.#scripts.get(importer)?.referenceTo(specifier, via) ?? {
      specifier,
      via,
      from: importer,
    }
    // This also refuses what may not be published, and notes what decided the lookup.
    const ours = isBuiltIn ? undefined : paths.follow(reference, request, inputs)
    if (ours && specifier.includes('?'))
      throw this.#needsVite(reference, `Import ${specifier} without the query`)
    if (ours && kindOf(ours) === 'style') return this.#resolveStyle(ours, reference, kind)
    if (ours && isOwnJavaScript(ours)) return { path: ours }
    if (ours === undefined && !isBare(specifier)) throw paths.missing(reference, request)

    // Only its own lookup tells esbuild of a file's `sideEffects` and tsconfig.json.
    const theirs = await build.resolve(specifier, { kind, importer, resolveDir, pluginData: ASKED_BY_US })
    if (ours && theirs.path !== ours) return { path: ours }
    if (theirs.errors.length === 0) return undefined
    // In a package, require() and import() of a missing one is usually an optional dependency.
    if (kind === 'import-statement' || (kind === 'dynamic-import' && !isInPackage(importer))) {
      this.#unresolved.set(importer, (this.#unresolved.get(importer) ?? new Map()).set(specifier, reference))
    }
    return { path: specifier, external: true }
  }

  #resolveStyle(file: string, reference: Reference, kind: OnResolveArgs['kind']): OnResolveResult {
    const { specifier, from } = reference
    const takesNames = kind === 'import-statement' && !this.isBareImport(from, specifier)
    const isScoped = takesNames && isCssModule(file)
    if (takesNames && !isScoped) {
      throw this.#needsVite(
        reference,
        `Write import "${specifier}" without names, name the file *.module.css`,
      )
    }
    const mark = `${STYLE_MARK}${isScoped ? 'scoped:' : ''}${encodeURI(this.#context.paths.sourceOf(file))}`
    this.styles.set(mark, { file, isScoped })
    if (kind === 'import-statement' && !isScoped) return { path: mark, external: true }
    return { path: mark.slice(STYLE_MARK.length), namespace: 'style', pluginData: mark }
  }

  #loadStyle(mark: string): OnLoadResult {
    const style = this.styles.get(mark)
    const names = style?.isScoped ? cssModuleCode(style.file, this.#context) : ''
    return { contents: `import ${JSON.stringify(mark)};${names}` }
  }

  #load(file: string): OnLoadResult {
    const { paths, request, inputs, files } = this.#context
    paths.follow({ specifier: `./${basename(file)}`, via: 'url', from: file }, request, inputs)
    const loader = loaderOf(file)
    if (loader === 'json') return { contents: readSource(file, this.#context), loader }
    if (kindOf(file) !== 'script') {
      const name = files.copy(file, inputs.readBytes(file))
      return {
        contents: `export default /* @__PURE__ */ (() => new URL("./${name}", import.meta.url).href)()`,
      }
    }
    const source = this.#scripts.get(file) ?? new ScriptSource(file, this.#context)
    this.#scripts.set(file, source)
    // esbuild wraps a module in a function once anything requires it, even code that it then drops.
    const wrap = this.deferred.has(file)
      ? `\n;var __pwWrap = () => require(${JSON.stringify(`./${basename(file)}`)})`
      : ''
    return { contents: publishNamedFiles(source, this.#context) + wrap, loader, resolveDir: dirname(file) }
  }

  #needsVite({ from, line }: Reference, advice: string): AssetBuildError {
    const { paths, request } = this.#context
    const place = { file: paths.sourceOf(from), line }
    const message = cannotBuild(request, place, `${advice}, or use Vite.`)
    return new AssetBuildError(2303, message, detailsOf(request, place))
  }
}

/** Such a file is judged by its syntax, as in development. By "type": "module", esbuild would refuse a UMD file. */
function isOwnJavaScript(file: string): boolean {
  return file.endsWith('.js') && !isInPackage(file)
}
