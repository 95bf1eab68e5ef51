import { AssetNotFoundError, type Logger } from '../../base/errors/index.ts'
import { BoundedMap } from '../bounded-map.ts'
import { nameOf, whereIs } from '../describe-asset.ts'
import { isFolderRequest } from '../paths/url-request.ts'
import type {
  EmbeddedSource,
  LinkedSource,
  SourceDependencies,
  SourceRequest,
  SourceResolver,
} from '../source-resolver.ts'

const MAX_SOURCES = 20_000

export interface BundleResolverOptions {
  readonly built: SourceResolver
  readonly onDemand: SourceResolver
  /** Where a source is listed, for the warning. */
  readonly entriesOption: string
  /** Whether the build was made elsewhere, so that a missing source may never have been deployed. */
  isDeployed(): boolean
  /** The app's own `handlers` need a place for what they make. */
  readonly publishes: boolean
  readonly logger: Logger
}

/** Resolves from a build, and builds a source that is not in it when a page asks for it. */
export class BundleResolver implements SourceResolver {
  readonly publish: SourceResolver['publish']
  readonly preamble: SourceResolver['preamble']
  readonly #options: BundleResolverOptions
  /** By source: the build that lacked it. */
  readonly #missed = new BoundedMap<string, object | undefined>(MAX_SOURCES)

  constructor(options: BundleResolverOptions) {
    const { built, onDemand, publishes } = options
    this.#options = options
    this.publish = publishes ? onDemand.publish?.bind(onDemand) : undefined
    this.preamble = built.preamble?.bind(built)
  }

  link(request: SourceRequest): LinkedSource {
    // Templates ask for these while they render. A copy is named by its content, so the build will give the same URL.
    if (request.kind === 'file' && this.pendingBuild() !== undefined)
      return this.#options.onDemand.link(request)
    return this.#ask(request, (resolver) => resolver.link(request))
  }

  embed(request: SourceRequest): EmbeddedSource {
    return this.#ask(request, (resolver) => resolver.embed(request))
  }

  /** Templates ask this while they render, and must not wait for the build. */
  has(request: SourceRequest): boolean {
    const { built, onDemand } = this.#options
    return (this.pendingBuild() === undefined && built.has(request)) || onDemand.has(request)
  }

  buildVersion(): object | undefined {
    return this.#options.built.buildVersion?.()
  }

  release(request: SourceRequest): string | undefined {
    return this.#options.built.release?.(request)
  }

  pendingBuild(): Promise<void> | undefined {
    return this.#options.built.pendingBuild?.()
  }

  #ask<Answer extends SourceDependencies>(
    request: SourceRequest,
    ask: (resolver: SourceResolver) => Answer,
  ): Answer {
    const { built, onDemand, entriesOption, logger } = this.#options
    const key = this.#missed.size === 0 ? undefined : `${request.kind} ${request.source}`
    if (key !== undefined && this.#missed.has(key) && this.#missed.get(key) === this.buildVersion()) {
      return ask(onDemand)
    }
    try {
      return ask(built)
    } catch (error) {
      if (!(error instanceof AssetNotFoundError) || built.has(request)) throw error
      const answer = this.#options.isDeployed() ? ifThereIsASource(() => ask(onDemand), error) : ask(onDemand)
      this.#missed.set(`${request.kind} ${request.source}`, this.buildVersion())
      const cure = isFolderRequest(request)
        ? 'Name it literally in a template.'
        : `Add it to ${entriesOption}.`
      const cost =
        request.kind === 'file'
          ? 'which a server without the sources cannot do'
          : 'so it costs requests of its own and has its own copy of what it imports'
      logger.warn(
        `${nameOf(request)} is not in the bundle: ${request.source}${whereIs(request)}. It was built by itself, ${cost}. ${cure}`,
      )
      return answer
    }
  }
}

/** A server that was deployed without its sources can only say what the build lacks. */
function ifThereIsASource<Answer>(build: () => Answer, notInBuild: AssetNotFoundError): Answer {
  try {
    return build()
  } catch (error) {
    throw error instanceof AssetNotFoundError && error.details.file === undefined ? notInBuild : error
  }
}
