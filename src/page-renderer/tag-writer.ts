import { type Asset, isCode, isScript, NONE } from '../asset-collector/index.ts'
import {
  type Attributes,
  escapeHtml,
  escapeInlineScript,
  escapeInlineStyle,
  isPresent,
  writeAttributes,
} from '../html/index.ts'
import type { PublishedFile, SourceDependencies } from '../pipeline/index.ts'
import { isInclude } from './include.ts'
import type { PageEnvironment } from './page-environment.ts'
import { sourceRequest } from './source-request.ts'

const CLASSIC_TYPE = /^(?:text|application)\/(?:java|ecma)script$/i

/** Attributes that only make sense on a tag that fetches something. */
const NOT_INLINE: Attributes = { src: null, href: null, rel: null, as: null, integrity: null, defer: null }

/** Writes the tags of one response, and keeps track of what their files bring along. */
export class TagWriter {
  readonly #environment: PageEnvironment
  readonly #importMap: ReadonlyMap<string, string>
  readonly #linked: string[] = []
  readonly #importedStyles: PublishedFile[] = []
  readonly #importedModules: PublishedFile[] = []
  /** Identifiers of scripts that run only once the document is parsed. */
  readonly #deferred: string[] = []

  constructor(environment: PageEnvironment, importMap: ReadonlyMap<string, string>) {
    this.#environment = environment
    this.#importMap = importMap
  }

  writeAll(assets: readonly Asset[]): string {
    let html = ''
    for (const asset of assets) {
      const tag = isCode(asset) ? this.#code(asset) : this.#file(asset)
      html += isInclude(asset) && asset.wrap ? asset.wrap[0] + tag + asset.wrap[1] : tag
    }
    return html
  }

  /** Links for the stylesheets that the scripts so far import, less those that have a tag already. */
  writeImportedStyles(): string {
    return this.#writeUnlinked(this.#importedStyles, 'stylesheet')
  }

  /** Lets the browser fetch what the modules so far import without waiting for each importer. */
  writeModulePreloads(): string {
    return this.#writeUnlinked(this.#importedModules, 'modulepreload')
  }

  inlineScript(code: string, attributes: Attributes = NONE): string {
    return `<script${writeAttributes(attributes)}>${escapeInlineScript(code)}</script>`
  }

  inlineStyle(code: string, attributes: Attributes = NONE): string {
    return `<style${writeAttributes(attributes)}>${escapeInlineStyle(code)}</style>`
  }

  #code(asset: Asset): string {
    const { identifier, source, attributes } = asset
    const kind = isScript(asset) ? 'script' : 'style'
    const type = isPresent(attributes.type) ? String(attributes.type) : undefined
    const isExempt = isInclude(asset) && !asset.compress
    const minifier = isExempt ? undefined : this.#environment.minifier
    const code = minifier?.minify(kind, source, { identifier, type }) ?? source
    if (kind === 'style') return this.inlineStyle(code, attributes)
    if (type === 'module') this.#deferred.push(identifier)
    return this.inlineScript(code, attributes)
  }

  #file(asset: Asset): string {
    const { resolver } = this.#environment
    const request = sourceRequest(asset)
    if (request !== undefined && asset.options.inline) {
      const embedded = resolver.embed(request)
      if (!isScript(asset)) return this.inlineStyle(embedded.code, { ...asset.attributes, ...NOT_INLINE })
      return this.inlineScript(embedded.code, { ...this.#scriptAttributes(asset, embedded), ...NOT_INLINE })
    }
    const linked = request === undefined ? undefined : resolver.link(request)
    const file = linked ?? { url: asset.source }
    if (isScript(asset)) return this.#script(file, this.#scriptAttributes(asset, linked))
    return this.#link(file, 'stylesheet', asset.attributes)
  }

  #scriptAttributes(asset: Asset, built: SourceDependencies | undefined): Attributes {
    let { attributes } = asset
    const isClassic = !attributes.type || CLASSIC_TYPE.test(String(attributes.type))
    if (isClassic && built?.module) attributes = { ...attributes, type: 'module' }
    else if (isClassic && this.#waitsForDeferred(asset)) attributes = { ...attributes, defer: true }

    if (attributes.type === 'module' || isPresent(attributes.defer)) this.#deferred.push(asset.identifier)
    // Any other type is inert until a consent tool wakes it, so nothing may be fetched for it.
    if (built !== undefined) this.#noteImports(built, isClassic || attributes.type === 'module')
    return attributes
  }

  /** A plain script would run before a deferred dependency, wherever its tag stood. */
  #waitsForDeferred({ options: { after } }: Asset): boolean {
    return after !== undefined && [after].flat().some((identifier) => this.#deferred.includes(identifier))
  }

  #noteImports({ styles, preloads, unresolved }: SourceDependencies, isLive: boolean): void {
    for (const style of styles) this.#importedStyles.push(style)
    if (isLive) for (const preload of preloads) this.#importedModules.push(preload)
    if (unresolved === undefined) return
    for (const [specifier, error] of unresolved) {
      const covers = (key: string): boolean =>
        key === specifier || (key.endsWith('/') && specifier.startsWith(key))
      if (![...this.#importMap.keys()].some(covers)) throw error
    }
  }

  #writeUnlinked(files: PublishedFile[], rel: string): string {
    if (files.length === 0) return ''
    const seen = new Set(this.#linked)
    let html = ''
    for (const file of files.splice(0)) {
      if (!seen.has(file.url)) html += this.#link(file, rel, NONE)
      seen.add(file.url)
    }
    return html
  }

  #script(file: PublishedFile, attributes: Attributes): string {
    this.#linked.push(file.url)
    return `<script src="${escapeHtml(file.url)}"${writeFetchAttributes(file, attributes)}></script>`
  }

  #link(file: PublishedFile, defaultRel: string, attributes: Attributes): string {
    this.#linked.push(file.url)
    const rel = attributes.rel ? escapeHtml(String(attributes.rel)) : defaultRel
    return `<link rel="${rel}" href="${escapeHtml(file.url)}"${writeFetchAttributes(file, attributes)}>`
  }
}

const WRITTEN_APART: Attributes = { src: null, href: null, rel: null }

function writeFetchAttributes({ integrity }: PublishedFile, attributes: Attributes): string {
  if (attributes === NONE && integrity === undefined) return ''
  // Browsers check integrity only on a CORS request once the file is on a CDN.
  const checked = integrity === undefined ? NONE : { integrity, crossorigin: 'anonymous' }
  return writeAttributes({ ...checked, ...attributes, ...WRITTEN_APART })
}
