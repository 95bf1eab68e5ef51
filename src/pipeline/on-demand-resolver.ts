import type { Mode } from '../base/configuration/index.ts'
import { AssetBuildError, type Logger } from '../base/errors/index.ts'
import { readText } from '../base/text/index.ts'
import { BoundedMap } from './bounded-map.ts'
import type { BuildContext, BuildSettings, StyleSettings } from './build-context.ts'
import { BuildInputs } from './build-inputs.ts'
import { cannotBuild, detailsOf } from './describe-asset.ts'
import { publishAmongNeighbours, publishCopy } from './folders/publish-copies.ts'
import { loadsNeighbours } from './folders/script-neighbours.ts'
import type { BuiltFiles } from './output/built-files.ts'
import { hashedName } from './output/hashed-name.ts'
import { isInPackage } from './paths/publishable-folders.ts'
import type { SourcePaths } from './paths/source-paths.ts'
import { DevelopmentCleaner } from './prune/development-cleaner.ts'
import { BuildRecords, type Outcome } from './reuse/build-records.ts'
import { ScriptBuilder } from './scripts/script-builder.ts'
import { UnresolvedImports } from './scripts/unresolved-imports.ts'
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
  readonly name: string
  readonly builds: Map<string, Build<Result>>
  run(file: string, context: BuildContext): Result
}

/** A source may be computed from a request, and one file has endless spellings. */
const MAX_SOURCES = 20_000

export const NO_DEPENDENCIES: SourceDependencies = { module: false, styles: [], preloads: [] }

/**
 * Builds each source when a page first asks for it. Development builds it again when one of its inputs changes, and
 * production takes over what an earlier process built from the same inputs.
 */
export class OnDemandResolver implements SourceResolver {
  readonly #options: OnDemandResolverOptions
  readonly #scripts = new ScriptBuilder()
  readonly #warnings = new Set<string>()
  /** Only filled in production. */
  readonly #existing = new BoundedMap<string, boolean>(MAX_SOURCES)
  readonly #cleaner: DevelopmentCleaner
  /** For each build that was taken over from a record, how to forget it. */
  readonly #reused = new BoundedMap<string, () => void>(MAX_SOURCES)
  #version = {}
  #settings: BuildSettings | undefined
  #records: BuildRecords | undefined

  readonly #linkScript = recipe('link-script', (file, context) =>
    this.#amongNeighbours(this.#scripts.link(file, context), file, context),
  )
  readonly #linkClassic = recipe('link-classic', (file, context) =>
    this.#amongNeighbours(this.#scripts.linkAsClassic(file, context), file, context),
  )
  readonly #embedScript = recipe('embed-script', (file, context) => this.#scripts.embed(file, context))
  readonly #linkStyle = recipe('link-style', (file, context) => ({
    ...publishStylesheet(file, context),
    ...NO_DEPENDENCIES,
  }))
  readonly #embedStyle = recipe('embed-style', (file, context) => ({
    code: embedStylesheet(file, context),
    ...NO_DEPENDENCIES,
  }))
  readonly #linkFile = recipe('link-file', copyFile)
  /** Apart, or a favicon could be whatever `asset.url()` has published before. */
  readonly #linkAnyFile = recipe('link-file', copyFile)

  constructor(options: OnDemandResolverOptions) {
    this.#options = options
    this.#cleaner = new DevelopmentCleaner(options.files.outDir, options.logger)
  }

  link(request: SourceRequest): LinkedSource {
    if (request.kind === 'file')
      return this.#resolve(request.isAnyFile ? this.#linkAnyFile : this.#linkFile, request)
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
    return this.#options.mode === 'production' ? this.#version : undefined
  }

  publish(kind: AssetKind, name: string, code: string): PublishedFile {
    const { files } = this.#options
    const published = files.write(hashedName(name, kind === 'style' ? '.css' : '.js', code), code)
    files.keep(published.url, published)
    return published
  }

  #amongNeighbours(linked: LinkedSource, file: string, context: BuildContext): LinkedSource {
    if (linked.module || !isInPackage(file) || !loadsNeighbours(file, readText(file))) return linked
    return { ...linked, ...publishAmongNeighbours(file, this.#scripts.embed(file, context).code, context) }
  }

  #resolve<Result extends SourceDependencies>(recipe: Recipe<Result>, request: SourceRequest): Result {
    const known = recipe.builds.get(request.source)
    if (known && !known.inputs) return known.result

    const { paths, files, mode } = this.#options
    const file = paths.locate(request)
    files.heal()
    if (known?.file === file && !known.inputs?.haveChanged()) return known.result

    const build =
      mode === 'production' ? this.#reuseOrBuild(recipe, file, request) : this.#rebuild(recipe, file, request)
    recipe.builds.set(request.source, build)
    return build.result
  }

  #rebuild<Result extends object>(
    recipe: Recipe<Result>,
    file: string,
    request: SourceRequest,
  ): Build<Result> {
    const inputs = new BuildInputs()
    const { result } = this.#run(recipe, file, request, inputs)
    this.#options.files.keep(`${recipe.name} ${file}`, result)
    this.#cleaner.noteBuild()
    return { result, file, inputs }
  }

  #reuseOrBuild<Result extends SourceDependencies>(
    recipe: Recipe<Result>,
    file: string,
    request: SourceRequest,
  ): Build<Result> {
    const { paths, files } = this.#options
    this.#records ??= new BuildRecords(this.#buildSettings(), () => this.#forgetReused())
    const record = this.#records.nameOf(recipe.name, file)
    let outcome = this.#records.reuse<Result>(record, request)
    if (outcome) {
      for (const message of outcome.warnings) this.#warnOnce(message)
      const { source } = request
      this.#reused.set(`${recipe.name} ${source}`, () => recipe.builds.delete(source))
    } else {
      const inputs = new BuildInputs()
      outcome = this.#run(recipe, file, request, inputs)
      this.#records.save(record, outcome, inputs)
    }
    const { result } = outcome
    files.keep(`${recipe.name} ${request.source}`, result, [record])
    const { unresolved } = result
    const inputs = unresolved instanceof UnresolvedImports ? unresolved.watch(paths, request) : undefined
    return { result, file, inputs }
  }

  #forgetReused(): void {
    for (const forget of this.#reused.values()) forget()
    this.#reused.clear()
    this.#version = {}
  }

  #buildSettings(): BuildSettings {
    const { paths, files, mode, minify, styles } = this.#options
    const warn = (message: string): void => this.#warnOnce(message)
    this.#settings ??= { paths, files, mode, minify, styles, warn, targets: readBrowserTargets(paths.root) }
    return this.#settings
  }

  #run<Result>(
    recipe: Recipe<Result>,
    file: string,
    request: SourceRequest,
    inputs: BuildInputs,
  ): Outcome<Result> {
    const settings = this.#buildSettings()
    const { paths } = settings
    const warnings = new Set<string>()
    const warn = (message: string): void => {
      warnings.add(message)
      settings.warn(message)
    }
    try {
      const result = recipe.run(file, { ...settings, warn, request, inputs })
      return { result, warnings: [...warnings] }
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

function copyFile(file: string, context: BuildContext): LinkedSource {
  return { url: context.files.base + publishCopy(file, context), ...NO_DEPENDENCIES }
}

function recipe<Result>(name: string, run: Recipe<Result>['run']): Recipe<Result> {
  return { name, builds: new BoundedMap(MAX_SOURCES), run }
}
