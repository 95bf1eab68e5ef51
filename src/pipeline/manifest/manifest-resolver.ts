import { AssetNotFoundError } from '../../base/errors/index.ts'
import type {
  EmbeddedSource,
  LinkedSource,
  Preamble,
  SourceRequest,
  SourceResolver,
} from '../source-resolver.ts'
import type { CurrentBuild } from './current-build.ts'
import type { ViteBuild } from './vite-build.ts'

// Vite's loader for dynamic imports adds <link> tags of its own.
const PREAMBLE: Preamble = { modules: [], readsNonce: true }

/** Resolves sources from the output of `vite build`. It needs neither Vite nor the sources. */
export class ManifestResolver implements SourceResolver {
  readonly #current: CurrentBuild

  constructor(current: CurrentBuild) {
    this.#current = current
  }

  link(request: SourceRequest): LinkedSource {
    const build = this.#current.require()
    try {
      return build.link(request)
    } catch (error) {
      return this.#newerThan(build, error).link(request)
    }
  }

  embed(request: SourceRequest): EmbeddedSource {
    const build = this.#current.require()
    try {
      return build.embed(request)
    } catch (error) {
      return this.#newerThan(build, error).embed(request)
    }
  }

  has(request: SourceRequest): boolean {
    return this.#current.require().has(request)
  }

  buildVersion(): object | undefined {
    return this.#current.find()
  }

  preamble(): Preamble {
    return PREAMBLE
  }

  /** What a build lacks may be in one that was finished a moment ago. */
  #newerThan(build: ViteBuild, error: unknown): ViteBuild {
    const newest = error instanceof AssetNotFoundError ? this.#current.refresh() : undefined
    if (newest === undefined || newest === build) throw error
    return newest
  }
}
