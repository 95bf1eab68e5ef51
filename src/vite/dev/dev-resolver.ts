import type { Entry } from '../../discovery/index.ts'
import type {
  AssetKind,
  EmbeddedSource,
  LinkedSource,
  OnDemandResolver,
  Preamble,
  PublishedFile,
  SourceDependencies,
  SourcePaths,
  SourceRequest,
  SourceResolver,
} from '../../pipeline/index.ts'
import { isFolderRequest, NO_DEPENDENCIES } from '../../pipeline/index.ts'
import { browserPathOf, linkAttributes, updateQueryOf } from '../vite-internals.ts'
import type { ImportedStyle } from './transformed-modules.ts'
import type { ViteSession } from './vite-session.ts'

export interface DevResolverOptions {
  readonly paths: SourcePaths
  /** What the URLs that we give start with. The middleware may put its mount path in front. */
  readonly base: string
  /** What the URLs in Vite's code start with, mount path included. */
  readonly viteBase: string
  /** For classic scripts and plain files. */
  readonly onDemand: OnDemandResolver
  readonly session: () => ViteSession
}

/** Points pages at Vite's development server. */
export class DevResolver implements SourceResolver {
  readonly #options: DevResolverOptions

  constructor(options: DevResolverOptions) {
    this.#options = options
  }

  link(request: SourceRequest): LinkedSource {
    const session = this.#options.session()
    const entry = this.#viteEntry(request)
    if (entry === undefined) return this.#linkPastVite(request)
    const url = session.use(entry, 'linked')
    if (entry.kind === 'style') {
      return { ...this.#stylesheet({ url, id: entry.file.replaceAll('\\', '/') }), ...NO_DEPENDENCIES }
    }
    return { url: this.#scriptUrl(url), ...this.#dependenciesOf(url) }
  }

  embed(request: SourceRequest): EmbeddedSource {
    const { base, viteBase, onDemand } = this.#options
    const session = this.#options.session()
    const entry = this.#viteEntry(request)
    if (entry === undefined) {
      const embedded = onDemand.embed(request)
      return { ...embedded, code: session.constants.replaceIn(embedded.code) }
    }
    const url = session.use(entry, 'inline')
    const code = session.modules.codeOf(url)?.replaceAll(viteBase, base)
    // Code that is not compiled yet, or does not compile, is left for the browser to fetch.
    if (entry.kind === 'style') {
      return { code: code ?? `@import "${base + browserPathOf(url)}";`, ...NO_DEPENDENCIES }
    }
    return { code: code ?? `import "${this.#scriptUrl(url)}"`, ...this.#dependenciesOf(url) }
  }

  has(request: SourceRequest): boolean {
    return this.#options.onDemand.has(request)
  }

  preamble(): Preamble {
    return this.#options.session().preamble ?? { modules: [], readsNonce: false }
  }

  publish(kind: AssetKind, name: string, code: string): PublishedFile {
    return this.#options.onDemand.publish(kind, name, code)
  }

  /** For a classic script or a plain file. */
  #linkPastVite(request: SourceRequest): LinkedSource {
    const { base, paths, onDemand } = this.#options
    const session = this.#options.session()
    const isPlainFile = request.kind === 'file' && !isFolderRequest(request)
    const path = isPlainFile ? session.pathOfFile(paths.locate(request)) : undefined
    if (path !== undefined) return { url: base + path, ...NO_DEPENDENCIES }
    const linked = onDemand.link(request)
    if (request.kind !== 'script' || session.constants.isEmpty) return linked
    const { code } = onDemand.embed(request)
    const replaced = session.constants.replaceIn(code)
    return replaced === code ? linked : { ...linked, ...onDemand.publish('script', request.source, replaced) }
  }

  #viteEntry(request: SourceRequest): Entry | undefined {
    const session = this.#options.session()
    const file = this.#options.paths.locate(request)
    const entry = session.entries.entryFor(request, file)
    if (session.entries.isForVite(entry)) return entry
    session.reloadOn(file)
    return undefined
  }

  #scriptUrl(url: string): string {
    return (
      this.#options.base + browserPathOf(url) + updateQueryOf(this.#options.session().modules.nodeOf(url))
    )
  }

  #dependenciesOf(url: string): SourceDependencies {
    const styles = this.#options.session().modules.stylesOf(url)
    return { module: true, styles: styles.map((style) => this.#stylesheet(style)), preloads: [] }
  }

  #stylesheet({ url, id }: ImportedStyle): PublishedFile {
    return { url: this.#options.base + browserPathOf(url), attributes: linkAttributes(id) }
  }
}
