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
    return this.#ask((build) => build.link(request))
  }

  embed(request: SourceRequest): EmbeddedSource {
    return this.#ask((build) => build.embed(request))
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
  #ask<Answer>(ask: (build: ViteBuild) => Answer): Answer {
    const build = this.#current.require()
    try {
      return ask(build)
    } catch (error) {
      const newest = error instanceof AssetNotFoundError ? this.#current.refresh() : undefined
      if (newest === undefined || newest === build) throw error
      return ask(newest)
    }
  }
}
