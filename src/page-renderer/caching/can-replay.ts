import { AssetCollector, isCode } from '../../asset-collector/index.ts'
import { AssetNotFoundError } from '../../base/errors/index.ts'
import type { EventDispatcher } from '../../events/index.ts'
import {
  isUrl,
  type SourceKind,
  type SourceRequest,
  type SourceResolver,
  urlRequest,
} from '../../pipeline/index.ts'
import { dispatchRenderingEvents, hasRenderingListeners } from '../asset-renderer/rendering-events.ts'
import type { PageState } from '../declarations/page-content.ts'
import { kindOfHint } from '../declarations/resource-hints.ts'
import { sourceRequest } from '../tags/source-request.ts'
import type { FileVersions } from './file-versions.ts'
import type { Hole, Recording } from './recording.ts'

interface App {
  readonly holes: { canRender(hole: Hole): boolean }
  readonly fileVersions: FileVersions
  readonly resolver: SourceResolver
  readonly dispatchers: readonly EventDispatcher[]
}

/** Whether this process has the holes and the files that a recording names. An earlier release may have made it. */
export function canReplay({ parts, state, files }: Recording, app: App): boolean {
  const { holes, resolver, dispatchers } = app
  if (!app.fileVersions.areCurrent(files)) return false
  if (!parts.every((part) => typeof part === 'string' || holes.canRender(part))) return false
  // Only the build can tell which sources exist, and rendering again is quicker than waiting for it.
  if (resolver.pendingBuild?.() !== undefined && namesLocalSources(state)) return false
  if (state.urls?.some(([source, url]) => currentUrlOf(source, resolver) !== url)) return false
  if (hasSources(state, resolver)) return true
  if (!hasRenderingListeners(dispatchers)) return false
  // A listener may put a file in the place of a source that is none. Only asking it can tell.
  const trial = new AssetCollector().mergeState(state.collector)
  for (const part of ['head', 'footer'] as const) dispatchRenderingEvents(dispatchers, trial, part)
  return hasSources({ ...state, collector: trial.getState() }, resolver)
}

/** Whether writing the page's tags would ask the resolver for anything. */
export function namesLocalSources(state: PageState): boolean {
  let isAsked = false
  const note = (): void => {
    isAsked = true
  }
  resolveSources(state, { link: note, embed: note })
  return isAsked
}

function currentUrlOf(source: string, resolver: SourceResolver): string | undefined {
  const request = urlRequest(source)
  if (request.kind !== 'file' && resolver.pendingBuild?.() !== undefined) return undefined
  try {
    return resolver.link(request).url
  } catch {
    // The template reports it, if it still names the source.
    return undefined
  }
}

function hasSources(state: PageState, resolver: SourceResolver): boolean {
  try {
    resolveSources(state, resolver)
    return true
  } catch (error) {
    // Rendering again would not mend any other error, so the page is left to report it.
    return !(error instanceof AssetNotFoundError)
  }
}

function resolveSources(
  { collector, includes, hints, properties }: PageState,
  resolver: Record<'link' | 'embed', (request: SourceRequest) => unknown>,
): void {
  const link = (kind: SourceKind, source: string | undefined): void => {
    if (source !== undefined && !isUrl(source)) resolver.link({ kind, identifier: source, source })
  }
  for (const asset of [...collector.assets, ...includes]) {
    const request = isCode(asset) ? undefined : sourceRequest(asset)
    if (request === undefined) continue
    if (asset.options.inline) resolver.embed(request)
    else resolver.link(request)
  }
  for (const [, source] of collector.importMap) link('script', source)
  for (const hint of hints) link(kindOfHint(hint), hint.source)
  link('file', properties.favIcon)
}
