import { type Asset, type AssetCollector, isCode, isScript, NONE } from '../../asset-collector/index.ts'
import { type Attributes, isPresent } from '../../base/html/index.ts'
import type {
  InlineMinifier,
  PublishedFile,
  SourceDependencies,
  SourceResolver,
} from '../../pipeline/index.ts'
import { isInclude } from '../declarations/include.ts'
import { IMPORTED_RANK, RANK } from '../loader/ranks.ts'
import { CLASSIC_TYPE, type ElementWriter, MODULE } from './element-writer.ts'
import type { PageTrace } from './page-trace.ts'
import { type AssetRequest, sourceRequest } from './source-request.ts'
import { type TagJoiner, TagList, type Turn } from './tag-joiner.ts'

/** Attributes that only make sense on a tag that fetches something. */
const NOT_INLINE: Attributes = { src: null, href: null, rel: null, as: null, integrity: null, defer: null }

export interface AssetFilter {
  renderAsset(asset: Asset, tags: string): string
}

/** What turns an asset's source or code into that of its tag. */
export interface TagSources {
  readonly resolver: SourceResolver
  readonly minifier: InlineMinifier | undefined
}

/** Writes the tags of one response, and keeps track of what their files bring along. */
export class TagWriter {
  /** Present where neighbouring files may share a tag. */
  joiner: TagJoiner | undefined
  readonly #sources: TagSources
  readonly #collector: AssetCollector
  readonly #filter: AssetFilter
  readonly #trace: PageTrace | undefined
  readonly #elements: ElementWriter
  readonly #importedStyles: PublishedFile[] = []
  readonly #importedModules: PublishedFile[] = []
  readonly #styleSources = new Map<string, string>()
  /** Identifiers of scripts that run only once the document is parsed. */
  readonly #deferred = new Set<string>()

  constructor(
    sources: TagSources,
    collector: AssetCollector,
    elements: ElementWriter,
    filter: AssetFilter,
    trace?: PageTrace,
  ) {
    this.#filter = filter
    this.#elements = elements
    this.#sources = sources
    this.#collector = collector
    this.#trace = trace
  }

  writeAll(assets: readonly Asset[], isFooter = false): string {
    return assets.length === 0 ? '' : this.#close(this.openList(assets, isFooter))
  }

  /** Like `writeAll`, but further files may still join the last ones. */
  openList(assets: readonly Asset[], isFooter = false): TagList {
    const list = new TagList(isFooter)
    for (const asset of assets) {
      if (this.joiner !== undefined && this.#join(asset, list, this.joiner)) continue
      this.#trace?.writeFor(asset)
      const tag = this.#filter.renderAsset(asset, isCode(asset) ? this.#code(asset) : this.#file(asset))
      list.add(isInclude(asset) && asset.wrap ? asset.wrap[0] + tag + asset.wrap[1] : tag)
    }
    this.#trace?.writeFor(undefined)
    return list
  }

  /** Notes the stylesheets that scripts import, though their own tags come later. */
  noteStylesOf(assets: readonly Asset[]): void {
    for (const asset of assets) {
      const request = asset.type === 'javaScript' ? sourceRequest(asset) : undefined
      if (request !== undefined) this.#importedStyles.push(...this.#sources.resolver.link(request).styles)
    }
  }

  /** Ends the list with the stylesheets that the scripts so far import, less those that have a tag already. */
  closeWithImportedStyles(list: TagList): string {
    const attributes = this.#elements.router ? IMPORTED_RANK : NONE
    for (const file of this.#unlinked(this.#importedStyles)) {
      if (this.joiner?.take(list, file, attributes)) continue
      this.joiner?.interrupt(list, 'in place')
      this.#trace?.writeFor(undefined)
      list.add(this.#elements.link(file, 'stylesheet', attributes))
    }
    return this.#close(list)
  }

  /** Lets the browser fetch what the modules so far import without waiting for each importer. */
  writeModulePreloads(): string {
    return this.#unlinked(this.#importedModules).reduce(
      (html, file) => html + this.#elements.link(file, 'modulepreload'),
      '',
    )
  }

  #close(list: TagList): string {
    this.joiner?.interrupt(list, 'unknown')
    this.#trace?.writeFor(undefined)
    return list.html
  }

  /** Whether the asset has joined its neighbours. If not, they are ready for its own tag. */
  #join(asset: Asset, list: TagList, joiner: TagJoiner): boolean {
    if (asset.options.inline || (isInclude(asset) && asset.wrap)) {
      joiner.interrupt(list, 'unknown')
      return false
    }
    const request = isCode(asset) ? undefined : sourceRequest(asset)
    const linked = request && this.#sources.resolver.link(request)
    const attributes = asset.type === 'javaScript' ? this.#scriptAttributes(asset, linked) : asset.attributes
    const mayJoin = isAllowed(asset) && (!isInclude(asset) || asset.concatenate)
    if (linked && mayJoin && joiner.take(list, linked, attributes, asset)) return true
    joiner.interrupt(list, turnOf(asset, attributes))
    if (linked && isScript(asset) && isAllowed(asset)) joiner.preload(list, linked, attributes)
    return false
  }

  #code(asset: Asset): string {
    const { identifier, source, attributes } = asset
    const kind = isScript(asset) ? 'script' : 'style'
    const type = isPresent(attributes.type) ? String(attributes.type) : undefined
    const isExempt = isInclude(asset) && !asset.compress
    const minifier = isExempt ? undefined : this.#sources.minifier
    const code = minifier?.minify(kind, source, { identifier, type }) ?? source
    if (type === 'module') this.#deferred.add(identifier)
    return this.#elements.inline(kind, code, attributes, isAllowed(asset))
  }

  #file(asset: Asset): string {
    const request = sourceRequest(asset)
    if (request !== undefined && asset.options.inline) return this.#embed(asset, request)

    const linked = request && this.#sources.resolver.link(request)
    if (linked !== undefined && this.#isMergedIntoEarlier(linked, asset)) return ''
    const file = linked ?? { url: asset.source }
    return isScript(asset)
      ? this.#elements.script(file, this.#scriptAttributes(asset, linked), isAllowed(asset))
      : this.#elements.link(file, 'stylesheet', asset.attributes, isAllowed(asset))
  }

  #embed(asset: Asset, request: AssetRequest): string {
    const embedded = this.#sources.resolver.embed(request)
    const attributes = isScript(asset) ? this.#scriptAttributes(asset, embedded) : asset.attributes
    return this.#elements.inline(
      request.kind,
      embedded.code,
      { ...attributes, ...NOT_INLINE },
      isAllowed(asset),
    )
  }

  /** A build can put several stylesheets into one file. One source that is added twice still gets two links. */
  #isMergedIntoEarlier({ url }: PublishedFile, { type, source, attributes }: Asset): boolean {
    const isBuiltOnDemand = this.#sources.resolver.publish !== undefined
    if (isBuiltOnDemand || type !== 'styleSheet') return false
    if (attributes !== NONE && Object.keys(attributes).join() !== RANK) return false
    const earlier = this.#styleSources.get(url)
    if (earlier === undefined) this.#styleSources.set(url, source)
    return earlier !== undefined && earlier !== source
  }

  #scriptAttributes(asset: Asset, built: SourceDependencies | undefined): Attributes {
    let { attributes } = asset
    const isClassic = !attributes.type || CLASSIC_TYPE.test(String(attributes.type))
    if (isClassic && built?.module) attributes = attributes === NONE ? MODULE : { ...attributes, ...MODULE }
    else if (isClassic && this.#waitsForDeferred(asset)) attributes = { ...attributes, defer: true }

    if (attributes.type === 'module' || isPresent(attributes.defer)) this.#deferred.add(asset.identifier)
    // Any other type is inert until a consent tool wakes it, so nothing may be fetched for it.
    if (built !== undefined) this.#noteImports(built, isClassic || attributes.type === 'module')
    return attributes
  }

  /** A plain script would run before a deferred dependency, wherever its tag stood. */
  #waitsForDeferred({ options: { after } }: Asset): boolean {
    return after !== undefined && [after].flat().some((identifier) => this.#deferred.has(identifier))
  }

  #noteImports({ styles, preloads, unresolved }: SourceDependencies, isLive: boolean): void {
    if (styles.length > 0) this.#importedStyles.push(...styles)
    if (isLive && preloads.length > 0) this.#importedModules.push(...preloads)
    if (unresolved === undefined) return
    for (const [specifier, error] of unresolved) {
      const covers = (key: string): boolean =>
        key === specifier || (key.endsWith('/') && specifier.startsWith(key))
      if (![...this.#collector.getImportMap().keys()].some(covers)) throw error
    }
  }

  /** Empties `files`, and gives those that have no tag, each once. */
  #unlinked(files: PublishedFile[]): PublishedFile[] {
    if (files.length === 0) return files
    const seen = new Set(this.#elements.urls)
    return files.splice(0).filter(({ url }) => !seen.has(url) && seen.add(url))
  }
}

function turnOf(asset: Asset, { type, defer, async }: Attributes): Turn {
  if (!isScript(asset)) return 'in place'
  if (isPresent(async)) return 'unknown'
  return type === 'module' || (isPresent(defer) && !isCode(asset)) ? 'deferred' : 'in place'
}

function isAllowed({ options }: Asset): boolean {
  return options.useNonce !== false
}
