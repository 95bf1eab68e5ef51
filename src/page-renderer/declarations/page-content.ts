import { type CollectorState, checkRoomFor, declareAsset } from '../../asset-collector/index.ts'
import { UsageError } from '../../base/errors/index.ts'
import { INCLUDE_LISTS, type Include, includeKey } from './include.ts'
import type { ResourceHint } from './resource-hints.ts'

/** The attribute that holds a meta tag's name. */
export type MetaAttribute = 'name' | 'property' | 'http-equiv' | 'itemprop'

/** One call that changes the meta tags. `content: null` removes. */
export interface MetaTagChange {
  readonly attribute: MetaAttribute
  readonly name: string
  readonly content: string | null
  readonly replace: boolean
}

/** What a page has at most one of. */
export interface PageProperties {
  title?: string
  language?: string
  favIcon?: string
  htmlTag?: string
  bodyTag?: string
  bodyContent?: string
  loader?: boolean
  /** The markers that `asset.place()` has printed. */
  cssPlace?: string
  scriptsPlace?: string
  moveJsFromHeaderToFooter?: boolean
  compressJavascript?: boolean
  compressCss?: boolean
  concatenateJavascript?: boolean
  concatenateCss?: boolean
}

export type InlineSetting = readonly [path: readonly string[], json: string]

/** Everything that a page was told, its collector included, as JSON data. */
export interface PageState {
  readonly version: 1
  readonly collector: CollectorState
  readonly properties: Readonly<PageProperties>
  readonly includes: readonly Include[]
  readonly hints: readonly ResourceHint[]
  readonly metaTags: readonly MetaTagChange[]
  readonly headerData: readonly string[]
  readonly footerData: readonly string[]
  readonly inlineSettings: readonly InlineSetting[]
  /** What `asset.url()` and `asset.folder()` have given. Cached HTML holds for as long as these do. */
  readonly urls?: readonly (readonly [source: string, url: string])[]
}

/** What a PageRenderer holds beside its collector. */
export class PageContent {
  readonly properties: PageProperties = {}
  readonly includes = new Map<string, Include>()
  readonly hints: ResourceHint[] = []
  readonly metaTags: MetaTagChange[] = []
  readonly headerData: string[] = []
  readonly footerData: string[] = []
  readonly inlineSettings: InlineSetting[] = []
  /** By source. Most pages have none. */
  #urls: Map<string, string> | undefined

  get urls(): NonNullable<PageState['urls']> {
    return [...(this.#urls ?? [])]
  }

  /** Notes a URL that may now stand in the page's HTML. Of two for one source, the older shows that it is stale. */
  noteUrl(source: string, url: string): void {
    this.#urls ??= new Map()
    if (!this.#urls.has(source)) this.#urls.set(source, url)
  }

  /** The first call for an include wins. An empty block does not count as one. */
  include(include: Include): void {
    const key = includeKey(include)
    if (include.source === '' || this.includes.has(key)) return
    checkRoomFor(include.identifier, this.includes.size)
    this.includes.set(key, include)
  }

  save(collector: CollectorState): PageState {
    return {
      version: 1,
      collector,
      properties: { ...this.properties },
      includes: [...this.includes.values()],
      hints: [...this.hints],
      metaTags: [...this.metaTags],
      headerData: [...this.headerData],
      footerData: [...this.footerData],
      inlineSettings: [...this.inlineSettings],
      ...(this.#urls && { urls: this.urls }),
    }
  }

  merge(state: PageState): void {
    checkPageState(state)
    Object.assign(this.properties, state.properties)
    for (const saved of state.includes) {
      const { list, identifier, source, attributes, options } = saved
      this.include({
        ...saved,
        ...declareAsset(INCLUDE_LISTS[list], identifier, source, attributes, options),
      })
    }
    this.hints.push(...state.hints)
    this.metaTags.push(...state.metaTags)
    this.headerData.push(...state.headerData)
    this.footerData.push(...state.footerData)
    this.inlineSettings.push(...state.inlineSettings)
    for (const [source, url] of state.urls ?? []) this.noteUrl(source, url)
  }
}

function checkPageState(state: PageState): void {
  const isValid =
    state?.version === 1 &&
    [
      state.includes,
      state.hints,
      state.metaTags,
      state.headerData,
      state.footerData,
      state.inlineSettings,
      state.urls ?? [],
    ].every(Array.isArray) &&
    state.includes.every((include) => Object.hasOwn(INCLUDE_LISTS, include?.list))
  if (!isValid) {
    const message = 'This is not the state of a PageRenderer in format 1. Pass what getState() returned.'
    throw new UsageError(3001, message, { version: state?.version })
  }
}
