import { AssetNotFoundError } from '../base/errors/index.ts'
import type { PageEnvironment } from '../page-renderer/index.ts'
import type { Pagewright } from '../pagewright.ts'
import type { PublishedFile, SourceDependencies, SourceResolver } from '../pipeline/index.ts'
import type { Call } from './call.ts'

/** One Pagewright that a request has passed through. */
export interface Mount {
  readonly pw: Pagewright
  readonly call: Call
  /** Where its built files are served. */
  readonly base: string
  readonly environment: PageEnvironment
}

export function mountOf(pw: Pagewright, call: Call): Mount {
  const path = call.mountPath
  const { environment } = pw
  const { base, baseFollowsMount } = pw.settings
  if (path === '' || !baseFollowsMount) return { pw, call, base, environment }
  const resolver = below(path, base, environment.resolver)
  return { pw, call, base: path + base, environment: { ...environment, resolver } }
}

/**
 * The environment for a request that met several Pagewrights. The innermost one that the request is still inside
 * decides; a source that it does not have is looked up in the others, and all their listeners are called.
 */
export function combinedEnvironment(mounts: readonly [Mount, ...Mount[]]): PageEnvironment {
  const leading = mounts.findLast(({ call }) => call.isInside?.() ?? true) ?? mounts[0]
  const others = mounts.filter((mount) => mount !== leading).map(({ environment }) => environment.resolver)
  return {
    ...leading.environment,
    csp: mounts[0].environment.csp ?? leading.environment.csp,
    dispatchers: mounts.map(({ pw }) => pw.events),
    resolver: others.reduceRight(withFallback, leading.environment.resolver),
  }
}

function withFallback(first: SourceResolver, second: SourceResolver): SourceResolver {
  const either = <Result>(ask: (resolver: SourceResolver) => Result): Result => {
    try {
      return ask(first)
    } catch (error) {
      if (!(error instanceof AssetNotFoundError)) throw error
      try {
        return ask(second)
      } catch (secondError) {
        throw secondError instanceof AssetNotFoundError ? error : secondError
      }
    }
  }
  return {
    link: (request) => either((resolver) => resolver.link(request)),
    embed: (request) => either((resolver) => resolver.embed(request)),
    // A source that `sourceOf` made belongs to the leading app.
    has: (request) => first.has(request),
    release: (request) => (first.has(request) ? first : second).release?.(request),
    pendingBuild: () => first.pendingBuild?.() ?? second.pendingBuild?.(),
    publish: first.publish?.bind(first),
    preamble: first.preamble?.bind(first),
  }
}

/** A path with parameters is the visitor's text: it must not end a string, nor begin a URL of another host. */
export function mountPrefix(path: string): string {
  return path
    .replace(/^\/+/, '/')
    .replace(/[^\w/.~%-]/g, (char) => `%${char.charCodeAt(0).toString(16).padStart(2, '0')}`)
}

/** Middleware that is mounted at `/shop` only sees requests below `/shop`, so its files must be there too. */
function below(path: string, base: string, resolver: SourceResolver): SourceResolver {
  const prefix = mountPrefix(path)
  const move = <File extends PublishedFile>(file: File): File =>
    file.url.startsWith(base) ? { ...file, url: prefix + file.url } : file
  const moveImports = <Source extends SourceDependencies>(source: Source): Source => ({
    ...source,
    styles: source.styles.map(move),
    preloads: source.preloads.map(move),
  })
  const publish = resolver.publish?.bind(resolver)
  return {
    link: (request) => moveImports(move(resolver.link(request))),
    embed: (request) => {
      const embedded = moveImports(resolver.embed(request))
      return { ...embedded, code: embedded.code.replaceAll(base, prefix + base) }
    },
    has: (request) => resolver.has(request),
    buildVersion: resolver.buildVersion?.bind(resolver),
    release: resolver.release?.bind(resolver),
    pendingBuild: resolver.pendingBuild?.bind(resolver),
    preamble: resolver.preamble?.bind(resolver),
    publish: publish && ((kind, name, code) => move(publish(kind, name, code))),
  }
}
