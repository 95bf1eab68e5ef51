import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { AssetNotFoundError, didYouMean } from '../../base/errors/index.ts'
import { detailsOf, nameOf, whereIs } from '../describe-asset.ts'
import type {
  EmbeddedSource,
  LinkedSource,
  PublishedFile,
  SourceDependencies,
  SourceRequest,
} from '../source-resolver.ts'
import { type BuildManifest, type BuiltSource, hashedFilesOf } from './build-manifest.ts'
import { relocateScript, relocateStylesheet } from './relocate-code.ts'

export interface ViteBuildSettings {
  /** The middleware's `base`. */
  readonly base: string
  /** `base` was not given, so Vite's own comes first. */
  readonly baseFollowsMount: boolean
  readonly integrity: boolean
}

/** One finished build. It never changes, so its answers are remembered. */
export class ViteBuild {
  readonly folder: string
  readonly manifest: BuildManifest
  /** The path under which the built code asks for files. */
  readonly basePath: string
  readonly #base: string
  readonly #integrity: boolean
  readonly #hashedFiles: ReadonlySet<string>
  readonly #publicFiles: ReadonlySet<string>
  readonly #linked = bySourceKind<LinkedSource>()
  readonly #embedded = bySourceKind<EmbeddedSource>()

  constructor(folder: string, manifest: BuildManifest, settings: ViteBuildSettings, previous?: ViteBuild) {
    this.folder = folder
    this.manifest = manifest
    this.basePath = new URL(manifest.base ?? '/', 'http://localhost').pathname
    this.#base = settings.baseFollowsMount ? (manifest.base ?? settings.base) : settings.base
    this.#integrity = settings.integrity
    this.#publicFiles = new Set(manifest.publicFiles)
    // A build that is copied over another does not know it, but open pages still ask for its files.
    const left = previous ? [...previous.#hashedFiles].filter((name) => existsSync(join(folder, name))) : []
    this.#hashedFiles = new Set([...hashedFilesOf(manifest), ...left])
  }

  link(request: SourceRequest): LinkedSource {
    const known = this.#linked[request.kind].get(request.source)
    if (known !== undefined) return known
    const built = this.#lookUp(request)
    const linked = { ...this.#published(built.file), ...this.#dependenciesOf(built) }
    this.#linked[request.kind].set(request.source, linked)
    return linked
  }

  embed(request: SourceRequest): EmbeddedSource {
    const known = this.#embedded[request.kind].get(request.source)
    if (known !== undefined) return known
    const built = this.#lookUp(request)
    const relocate = request.kind === 'style' ? relocateStylesheet : relocateScript
    const code = relocate(this.#read(built.file, request), this.#base, encodePath(built.file))
    const embedded = { code, ...this.#dependenciesOf(built) }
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
    const message =
      `${nameOf(request)} is not in the Vite build: ${request.source}${whereIs(request)}.` +
      `${didYouMean(key, Object.keys(sources))} In the Vite plugin, add the file that names it to "templates", ` +
      'or a computed source to "entries". Then run "vite build" again.'
    throw new AssetNotFoundError(6204, message, detailsOf(request))
  }

  #read(file: string, request: SourceRequest): string {
    try {
      return readFileSync(join(this.folder, file), 'utf8')
    } catch (cause) {
      const message =
        `${nameOf(request)} cannot be inlined${whereIs(request)}: ${file} cannot be read in ${this.folder}. ` +
        'Deploy the whole output of "vite build" with the server.'
      throw new AssetNotFoundError(6205, message, detailsOf(request), { cause })
    }
  }

  #dependenciesOf({ module = false, css = [], preloads = [] }: BuiltSource): SourceDependencies {
    const publish = (name: string): PublishedFile => this.#published(name)
    return { module, styles: css.map(publish), preloads: preloads.map(publish) }
  }

  #published(name: string): PublishedFile {
    const file = this.manifest.files[name]
    const integrity = this.#integrity ? file?.integrity : undefined
    return { url: this.#base + encodePath(name), integrity, size: file?.size }
  }
}

/** The one spelling of a source under which the manifest lists it. */
export function manifestKeyOf(source: string): string {
  return posix.normalize(source.replaceAll('\\', '/')).normalize('NFC')
}

/** As a browser encodes an import of the file: a module that has two URLs runs twice. */
function encodePath(name: string): string {
  return encodeURI(name).replace(/[?#]/g, encodeURIComponent)
}

function bySourceKind<Value>(): Record<SourceRequest['kind'], Map<string, Value>> {
  return { script: new Map(), style: new Map(), file: new Map() }
}
