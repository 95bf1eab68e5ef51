import type { AssetCollector } from '../../asset-collector/index.ts'
import type { Attributes } from '../../base/html/index.ts'
import {
  type BlockOptions,
  type CssFileOptions,
  declareInclude,
  type IncludeList,
  type JsFileOptions,
} from './include.ts'
import { inlineSetting } from './inline-settings.ts'
import { currentMetaTags, metaKey, metaTagChange } from './meta-tags.ts'
import { type MetaAttribute, PageContent, type PageProperties, type PageState } from './page-content.ts'
import { preconnectHint, preloadHint } from './resource-hints.ts'

/**
 * Everything that a page can be told. PageRenderer adds the rendering. In the page's own lists the first call for
 * a file or name wins, unlike in the collector.
 */
export abstract class PageDeclarations {
  /** This page's collector. */
  readonly assets: AssetCollector
  /** @internal */
  content: PageContent = new PageContent()

  constructor(assets: AssetCollector) {
    this.assets = assets
  }

  /** A stylesheet before all others. */
  addCssLibrary(file: string, options?: CssFileOptions): this {
    return this.#include('cssLibraries', file, file, options)
  }

  addCssFile(file: string, options?: CssFileOptions): this {
    return this.#include('cssFiles', file, file, options)
  }

  addCssInlineBlock(name: string, block: string, options?: BlockOptions): this {
    return this.#include('cssBlocks', name, block, options)
  }

  /** A script before all others in the head. The collector's scripts can come `after` its name. */
  addJsLibrary(name: string, file: string, options?: JsFileOptions): this {
    return this.#include('jsLibraries', name, file, options)
  }

  addJsFile(file: string, options?: JsFileOptions): this {
    return this.#include('jsFiles', file, file, options)
  }

  addJsInlineCode(name: string, block: string, options?: BlockOptions): this {
    return this.#include('jsBlocks', name, block, options)
  }

  /** A script before all others at the end of the body. */
  addJsFooterLibrary(name: string, file: string, options?: JsFileOptions): this {
    return this.#include('jsFooterLibraries', name, file, options)
  }

  addJsFooterFile(file: string, options?: JsFileOptions): this {
    return this.#include('jsFooterFiles', file, file, options)
  }

  addJsFooterInlineCode(name: string, block: string, options?: BlockOptions): this {
    return this.#include('jsFooterBlocks', name, block, options)
  }

  /** Markup for the very end of the head, written as given. The same markup is written once. */
  addHeaderData(html: string): this {
    this.content.headerData.push(html)
    return this
  }

  /** Markup for the very end of the body, written as given. The same markup is written once. */
  addFooterData(html: string): this {
    this.content.footerData.push(html)
    return this
  }

  /** Has the browser fetch a file or URL early. `as` and `crossorigin` follow from its type, unless they are given. */
  addPreload(source: string, attributes?: Attributes): this {
    this.content.hints.push(preloadHint(source, attributes))
    return this
  }

  /** Has the browser connect to an origin early. Fonts need `{ crossorigin: true }`. */
  addPreconnect(origin: string, attributes?: Attributes): this {
    this.content.hints.push(preconnectHint(origin, attributes))
    return this
  }

  /** A JSON value for scripts to read as `Pagewright.settings[namespace][key]`. Dots in the namespace nest. */
  addInlineSetting(namespace: string, key: string, value: unknown): this {
    this.content.inlineSettings.push(inlineSetting(namespace, key, value))
    return this
  }

  addInlineSettingArray(namespace: string, settings: Readonly<Record<string, unknown>>): this {
    for (const [key, value] of Object.entries(settings)) this.addInlineSetting(namespace, key, value)
    return this
  }

  /** Plain text. It replaces the document's own title. */
  setTitle(title: string): this {
    return this.#set('title', String(title ?? ''))
  }

  getTitle(): string | undefined {
    return this.content.properties.title
  }

  /** The `lang` attribute of `<html>`. */
  setLanguage(language: string): this {
    return this.#set('language', String(language ?? ''))
  }

  getLanguage(): string | undefined {
    return this.content.properties.language
  }

  /** A URL or a local image. It replaces the document's own icon. */
  setFavIcon(source: string): this {
    return this.#set('favIcon', String(source))
  }

  getFavIcon(): string | undefined {
    return this.content.properties.favIcon
  }

  /** Replaces the tags with this name, the document's own too. With `replace: false` the page's earlier ones stay. */
  setMetaTag(
    attribute: MetaAttribute,
    name: string,
    content: string,
    options: { replace?: boolean } = {},
  ): this {
    this.content.metaTags.push(
      metaTagChange(attribute, name, String(content ?? ''), options.replace !== false),
    )
    return this
  }

  /** The content that was last set for this name. */
  getMetaTag(attribute: MetaAttribute, name: string): string | undefined {
    return currentMetaTags(this.content.metaTags).get(metaKey(attribute, name))?.at(-1)?.content ?? undefined
  }

  /** Removes the tags with this name, the document's own too. */
  removeMetaTag(attribute: MetaAttribute, name: string): this {
    this.content.metaTags.push(metaTagChange(attribute, name, null, true))
    return this
  }

  /** The markup that `render()` puts into the body. */
  setBodyContent(html: string): this {
    return this.#set('bodyContent', html)
  }

  addBodyContent(html: string): this {
    return this.#set('bodyContent', this.getBodyContent() + html)
  }

  getBodyContent(): string {
    return this.content.properties.bodyContent ?? ''
  }

  /** The start tag that `render()` writes, such as `<html dir="rtl">`. */
  setHtmlTag(tag: string): this {
    return this.#set('htmlTag', tag)
  }

  /** The start tag that `render()` writes, such as `<body class="home">`. */
  setBodyTag(tag: string): this {
    return this.#set('bodyTag', tag)
  }

  /** Sends the loader for fragments with this page. Pages with htmx, Turbo or a lazy script get it by themselves. */
  enableLoader(): this {
    return this.#set('loader', true)
  }

  /** Moves the page's own head scripts to the footer. The collector's stay. */
  enableMoveJsFromHeaderToFooter(): this {
    return this.#set('moveJsFromHeaderToFooter', true)
  }

  disableMoveJsFromHeaderToFooter(): this {
    return this.#set('moveJsFromHeaderToFooter', false)
  }

  /** Puts the page's own script files through the `jsCompress` handler. */
  enableCompressJavascript(): this {
    return this.#set('compressJavascript', true)
  }

  disableCompressJavascript(): this {
    return this.#set('compressJavascript', false)
  }

  /** Puts the page's own stylesheet files through the `cssCompress` handler. */
  enableCompressCss(): this {
    return this.#set('compressCss', true)
  }

  disableCompressCss(): this {
    return this.#set('compressCss', false)
  }

  /** Joins neighbouring local scripts of the page's own lists. The collector's are never joined. */
  enableConcatenateJavascript(): this {
    return this.#set('concatenateJavascript', true)
  }

  disableConcatenateJavascript(): this {
    return this.#set('concatenateJavascript', false)
  }

  /** Joins neighbouring local stylesheets of the page's own lists. */
  enableConcatenateCss(): this {
    return this.#set('concatenateCss', true)
  }

  disableConcatenateCss(): this {
    return this.#set('concatenateCss', false)
  }

  /** Everything that the page and its collector were told, as data that survives `JSON.stringify`. */
  getState(): PageState {
    return this.content.save(this.assets.getState())
  }

  /** Replaces everything with a saved state. Bad state changes nothing. */
  updateState(state: PageState): this {
    const content = new PageContent()
    content.merge(state)
    this.assets.updateState(state.collector)
    this.content = content
    return this
  }

  /** Adds a saved state to what is here, as if its calls were made now. */
  mergeState(state: PageState): this {
    this.content.merge(state)
    this.assets.mergeState(state.collector)
    return this
  }

  #include(list: IncludeList, name: string, source: string, options?: JsFileOptions | CssFileOptions): this {
    this.content.include(declareInclude(list, name, source, options))
    return this
  }

  #set<Name extends keyof PageProperties>(name: Name, value: PageProperties[Name]): this {
    this.content.properties[name] = value
    return this
  }
}
