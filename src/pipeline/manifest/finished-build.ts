import { hash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { AssetNotFoundError, didYouMean } from '../../base/errors/index.ts'
import { detailsOf, nameOf, whereIs } from '../describe-asset.ts'
import { Combinations } from '../joining/combinations.ts'
import { isFolderRequest } from '../paths/url-request.ts'
import type {
  EmbeddedSource,
  LinkedSource,
  PublishedFile,
  SourceDependencies,
  SourceRequest,
} from '../source-resolver.ts'
import { type BuildManifest, type BuiltSource, hashedFilesOf, manifestKeyOf } from './build-manifest.ts'
import { relocateScript, relocateStylesheet } from './relocate-code.ts'

export interface FinishedBuildSettings {
  /** The middleware's `base`. */
  readonly base: string
  /** `base` was not given, so Vite's own comes first. */
  readonly baseFollowsMount: boolean
  readonly integrity: boolean
  /** Present when a page's files are joined. */
  readonly bundle: { readonly inlineCss: number } | undefined
}

/** One finished build. It never changes, so its answers are remembered. */
export class FinishedBuild {
  readonly folder: string
  readonly manifest: BuildManifest
  /** The path under which the built code asks for files. */
  readonly basePath: string
  readonly #base: string
  readonly #integrity: boolean
  readonly #hashedFiles: ReadonlySet<string>
  readonly #publicFiles: ReadonlySet<string>
  readonly #combinations: Combinations | undefined
  readonly #files = new Map<string, PublishedFile>()
  readonly #linked = bySourceKind<LinkedSource>()
  readonly #embedded = bySourceKind<EmbeddedSource>()
  #release: string | undefined

  constructor(
    folder: string,
    manifest: BuildManifest,
    settings: FinishedBuildSettings,
    previous?: FinishedBuild,
  ) {
    this.folder = folder
    this.manifest = manifest
    this.basePath = new URL(manifest.base ?? '/', 'http://localhost').pathname
    this.#base = settings.baseFollowsMount ? (manifest.base ?? settings.base) : settings.base
    this.#integrity = settings.integrity
    this.#publicFiles = new Set(manifest.publicFiles)
    const { bundle, integrity } = settings
    if (bundle !== undefined && manifest.joinIndex !== undefined) {
      this.#combinations = new Combinations(folder, manifest.joinIndex, { ...bundle, integrity })
    }
    // A build that is copied over another does not know it, but open pages still ask for its files.
    const left = previous ? [...previous.#hashedFiles].filter((name) => existsSync(join(folder, name))) : []
    this.#hashedFiles = new Set([...hashedFilesOf(manifest), ...left])
  }

  /** Tells its code from that of another build. Each name holds a hash of its file. */
  get release(): string {
    const names = (): string[] =>
      Object.keys(this.manifest.files).filter((name) => /\.(?:m?js|css)$/.test(name))
    this.#release ??= hash('sha256', names().sort().join(), 'base64url')
    return this.#release
  }

  /** The paths of its hashed files and of its join index. */
  get ownPaths(): string[] {
    const { files, joinIndex = [] } = this.manifest
    const hashed = Object.keys(files).filter((name) => files[name]?.hashed)
    return hashed.concat(joinIndex).map((name) => join(this.folder, name))
  }

  link(request: SourceRequest): LinkedSource {
    if (request.preferClassic || request.needsExports) {
      const built = this.#lookUp(request)
      if (request.needsExports)
        return { ...this.#published(built.file), ...this.#dependenciesOf(built, request) }
      if (built.classic)
        return {
          ...this.#published(built.classic),
          ...this.#dependenciesOf({ file: built.classic }, request),
        }
    }
    const known = this.#linked[request.kind].get(request.source)
    if (known !== undefined) return known
    const built = this.#lookUp(request)
    const linked = { ...this.#runnable(built.file), ...this.#dependenciesOf(built, request) }
    this.#linked[request.kind].set(request.source, linked)
    return linked
  }

  embed(request: SourceRequest): EmbeddedSource {
    const known = this.#embedded[request.kind].get(request.source)
    if (known !== undefined) return known
    const built = this.#lookUp(request)
    const relocate = request.kind === 'style' ? relocateStylesheet : relocateScript
    const { joinable } = this.#published(built.file)
    const joined = joinable?.type === 'module' ? this.#combinations?.codeOf([joinable.number]) : undefined
    const code = relocate(joined ?? this.#read(built.file, request), this.#base, encodePath(built.file))
    const embedded = { code, ...this.#dependenciesOf(built, request) }
    this.#embedded[request.kind].set(request.source, embedded)
    return embedded
  }

  has({ kind, source }: SourceRequest): boolean {
    return Object.hasOwn(this.manifest.sources[kind], manifestKeyOf(source))
  }

  isHashed(name: string): boolean {
    return this.#hashedFiles.has(name)
  }

  isServed(name: string): boolean {
    return this.isHashed(name) || this.#publicFiles.has(name) || Object.hasOwn(this.manifest.files, name)
  }

  #lookUp(request: SourceRequest): BuiltSource {
    const sources = this.manifest.sources[request.kind]
    const key = manifestKeyOf(request.source)
    const built = Object.hasOwn(sources, key) ? sources[key] : undefined
    if (built !== undefined) return built
    const [build, options, command] = this.manifest.aheadOfTime
      ? ['build', 'the option "bundle"', 'npx pagewright build']
      : ['Vite build', 'the Vite plugin', 'vite build']
    const orListed = isFolderRequest(request)
      ? 'and write the folder there as a literal'
      : 'or a computed source to "entries"'
    const message =
      `${nameOf(request)} is not in the ${build}: ${request.source}${whereIs(request)}.` +
      `${didYouMean(key, Object.keys(sources))} In ${options}, add the file that names it to "templates", ` +
      `${orListed}. Then run "${command}" again.`
    throw new AssetNotFoundError(6204, message, detailsOf(request))
  }

  #read(file: string, request: SourceRequest): string {
    try {
      return readFileSync(join(this.folder, file), 'utf8')
    } catch (cause) {
      const message =
        `${nameOf(request)} cannot be inlined${whereIs(request)}: ${file} cannot be read in ${this.folder}. ` +
        "Deploy the build's whole output folder with the server."
      throw new AssetNotFoundError(6205, message, detailsOf(request), { cause })
    }
  }

  #dependenciesOf(built: BuiltSource, request: SourceRequest): SourceDependencies {
    const { module = false, css = [], preloads = [], unresolved } = built
    const publish = (name: string): PublishedFile => this.#published(name)
    const isFetched = ({ joinable }: PublishedFile): boolean =>
      joinable === undefined || request.needsExports === true
    const dependencies = {
      module,
      styles: css.map(publish),
      preloads: preloads.map(publish).filter(isFetched),
    }
    if (unresolved === undefined) return dependencies
    const errors = Object.entries(unresolved).map(
      ([specifier, message]) =>
        [specifier, new AssetNotFoundError(6212, message, detailsOf(request))] as const,
    )
    return { ...dependencies, unresolved: new Map(errors) }
  }

  /** A module that travels in combinations comes as one even when it is alone, or it could run twice. */
  #runnable(name: string): PublishedFile {
    const file = this.#published(name)
    const { joinable, url } = file
    return joinable?.type === 'module' ? { ...joinable.joiner.combine([joinable], url).file, joinable } : file
  }

  #published(name: string): PublishedFile {
    const known = this.#files.get(name)
    if (known !== undefined) return known
    const { size, integrity } = this.manifest.files[name] ?? {}
    const url = this.#base + encodePath(name)
    const joinable = this.#combinations?.joinable(name)
    const file = {
      url,
      integrity: this.#integrity ? integrity : undefined,
      size,
      ...(joinable && { joinable }),
    }
    this.#files.set(name, file)
    return file
  }
}

/** As a browser encodes an import of the file: a module that has two URLs runs twice. */
function encodePath(name: string): string {
  return encodeURI(name).replace(/[?#]/g, encodeURIComponent)
}

function bySourceKind<Value>(): Record<SourceRequest['kind'], Map<string, Value>> {
  return { script: new Map(), style: new Map(), file: new Map() }
}
