import type { Mode } from '../base/configuration/index.ts'
import { AssetBuildError, type Logger } from '../base/errors/index.ts'
import { BoundedMap } from './bounded-map.ts'
import type { BuildContext, BuildSettings, StyleSettings } from './build-context.ts'
import { BuildInputs } from './build-inputs.ts'
import { cannotBuild, detailsOf } from './describe-asset.ts'
import type { BuiltFiles } from './output/built-files.ts'
import { hashedName } from './output/hashed-name.ts'
import type { SourcePaths } from './paths/source-paths.ts'
import { ScriptBuilder } from './scripts/script-builder.ts'
import type {
  AssetKind,
  EmbeddedSource,
  LinkedSource,
  PublishedFile,
  SourceDependencies,
  SourceRequest,
  SourceResolver,
} from './source-resolver.ts'
import { embedStylesheet, publishStylesheet } from './styles/build-stylesheet.ts'
import { readBrowserTargets } from './tools/browser-targets.ts'

export interface OnDemandResolverOptions {
  readonly paths: SourcePaths
  readonly files: BuiltFiles
  readonly mode: Mode
  readonly minify: boolean
  readonly styles: StyleSettings
  readonly logger: Logger
}

interface Build<Result> {
  readonly result: Result
  readonly file: string
  /** Absent when the result is final. */
  readonly inputs: BuildInputs | undefined
}

/** One way to build a source, with the builds so far by source. */
interface Recipe<Result> {
  readonly builds: Map<string, Build<Result>>
  run(file: string, context: BuildContext): Result
}

/** A source may be computed from a request, and one file has endless spellings. */
const MAX_SOURCES = 20_000

export const NO_DEPENDENCIES: SourceDependencies = { module: false, styles: [], preloads: [] }

/** Builds each source when a page first asks for it, and in development again when one of its inputs changes. */
export class OnDemandResolver implements SourceResolver {
  readonly #options: OnDemandResolverOptions
  readonly #scripts = new ScriptBuilder()
  readonly #warnings = new Set<string>()
  /** Only filled in production. */
  readonly #existing = new BoundedMap<string, boolean>(MAX_SOURCES)
  #settings: BuildSettings | undefined

  readonly #linkScript = recipe((file, context) => this.#scripts.link(file, context))
  readonly #linkClassic = recipe((file, context) => this.#scripts.linkAsClassic(file, context))
  readonly #embedScript = recipe((file, context) => this.#scripts.embed(file, context))
  readonly #linkStyle = recipe((file, context) => ({
    ...publishStylesheet(file, context),
    ...NO_DEPENDENCIES,
  }))
  readonly #embedStyle = recipe((file, context) => ({
    code: embedStylesheet(file, context),
    ...NO_DEPENDENCIES,
  }))
  readonly #linkFile = recipe((file, { files, inputs }) => ({
    url: files.base + files.copy(file, inputs.readBytes(file)),
    ...NO_DEPENDENCIES,
  }))

  constructor(options: OnDemandResolverOptions) {
    this.#options = options
  }

  link(request: SourceRequest): LinkedSource {
    if (request.kind === 'file') return this.#resolve(this.#linkFile, request)
    if (request.preferClassic) return this.#resolve(this.#linkClassic, request)
    return this.#resolve(request.kind === 'style' ? this.#linkStyle : this.#linkScript, request)
  }

  embed(request: SourceRequest): EmbeddedSource {
    return this.#resolve(request.kind === 'style' ? this.#embedStyle : this.#embedScript, request)
  }

  has(request: SourceRequest): boolean {
    const { paths, mode } = this.#options
    const exists = this.#existing.get(request.source) ?? paths.exists(request)
    if (mode === 'production') this.#existing.set(request.source, exists)
    return exists
  }

  buildVersion(): object | undefined {
    return this.#options.mode === 'production' ? this : undefined
  }

  publish(kind: AssetKind, name: string, code: string): PublishedFile {
    return this.#options.files.write(hashedName(name, kind === 'style' ? '.css' : '.js', code), code)
  }

  #resolve<Result extends SourceDependencies>(recipe: Recipe<Result>, request: SourceRequest): Result {
    const known = recipe.builds.get(request.source)
    if (known && !known.inputs) return known.result

    const { paths, files, mode } = this.#options
    const file = paths.locate(request)
    files.heal()
    if (known?.file === file && !known.inputs?.haveChanged()) return known.result

    const inputs = new BuildInputs()
    const result = this.#run(recipe, file, request, inputs)
    const isFinal = mode === 'production' && !result.unresolved
    recipe.builds.set(request.source, { result, file, inputs: isFinal ? undefined : inputs })
    return result
  }

  #run<Result>(recipe: Recipe<Result>, file: string, request: SourceRequest, inputs: BuildInputs): Result {
    const { paths, files, mode, minify, styles } = this.#options
    const warn = (message: string): void => this.#warnOnce(message)
    this.#settings ??= { paths, files, mode, minify, styles, warn, targets: readBrowserTargets(paths.root) }
    try {
      return recipe.run(file, { ...this.#settings, request, inputs })
    } catch (cause) {
      const { syscall, path = file, code } = cause as NodeJS.ErrnoException
      if (syscall === undefined) throw cause
      const place = { file: paths.sourceOf(path) }
      const message = cannotBuild(request, place, `The file cannot be read (${code}). Check its permissions.`)
      throw new AssetBuildError(2201, message, detailsOf(request, place), { cause })
    }
  }

  #warnOnce(message: string): void {
    if (this.#warnings.has(message)) return
    this.#warnings.add(message)
    this.#options.logger.warn(message)
  }
}

function recipe<Result>(run: Recipe<Result>['run']): Recipe<Result> {
  return { builds: new BoundedMap(MAX_SOURCES), run }
}
