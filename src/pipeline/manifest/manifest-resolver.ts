import { AssetNotFoundError } from '../../base/errors/index.ts'
import type {
  EmbeddedSource,
  LinkedSource,
  Preamble,
  SourceRequest,
  SourceResolver,
} from '../source-resolver.ts'
import type { FinishedBuild } from './finished-build.ts'

/** Where a server gets its build from. */
export interface BuildSource {
  find(): FinishedBuild | undefined
  require(): FinishedBuild
  /** Looks for a newer build now. */
  refresh(): FinishedBuild | undefined
  /** Gives a promise while `require` would have to wait. */
  pending?(): Promise<void> | undefined
  readonly preamble?: Preamble
}

const NO_PREAMBLE: Preamble = { modules: [], readsNonce: false }

/** Resolves sources from a build's manifest. It needs neither the builder nor the sources. */
export class ManifestResolver implements SourceResolver {
  readonly #current: BuildSource

  constructor(current: BuildSource) {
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

  release(request: SourceRequest): string | undefined {
    const build = this.#current.require()
    return build.has(request) ? build.release : undefined
  }

  pendingBuild(): Promise<void> | undefined {
    return this.#current.pending?.()
  }

  preamble(): Preamble {
    return this.#current.preamble ?? NO_PREAMBLE
  }

  /** What a build lacks may be in one that was finished a moment ago. */
  #ask<Answer>(ask: (build: FinishedBuild) => Answer): Answer {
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
