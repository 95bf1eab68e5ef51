import { UsageError } from '../base/errors/index.ts'
import type { Attributes } from '../base/html/index.ts'
import { type Asset, type AssetOptions, type AssetType, declareAsset, isRepeat } from './asset.ts'
import { checkRoomFor } from './asset-limit.ts'
import { AssetUses } from './asset-uses.ts'
import {
  type CollectorState,
  checkCollectorState,
  type ListName,
  type MediaInformation,
  type Removal,
} from './collector-state.ts'
import { type AssetLists, assetsIn, OrderedAssets } from './ordered-assets.ts'
import { Views } from './views.ts'

/**
 * What one request asked for. An identifier that is added again keeps its first position and takes the last source;
 * its attributes and options merge. Getters give all assets of a type, or only those with or without `priority`.
 *
 * @example
 * res.assets.addStyleSheet('card', 'components/card.css')
 * res.assets.addJavaScript('map', 'map.ts', { 'data-zoom': 4 }, { after: ['leaflet'] })
 */
export class AssetCollector {
  /** @internal Grows with each addition, so that a stream can tell cheaply whether there was one. */
  revision = 0
  /** @internal Present with the inspector. */
  uses: AssetUses | undefined
  #javaScripts = new Map<string, Asset>()
  #inlineJavaScripts = new Map<string, Asset>()
  #styleSheets = new Map<string, Asset>()
  #inlineStyleSheets = new Map<string, Asset>()
  #importMap = new Map<string, string>()
  #media = new Map<string, MediaInformation>()
  #removed: Map<string, Removal> | undefined
  #views: Views | undefined

  /** Adds a script file or URL. It goes to the end of the body, or to the head with `priority`. */
  addJavaScript(identifier: string, source: string, attributes?: Attributes, options?: AssetOptions): this {
    return this.#noteUse(this.#put(this.#javaScripts, 'javaScript', identifier, source, attributes, options))
  }

  removeJavaScript(identifier: string): this {
    return this.#remove('javaScript', identifier)
  }

  hasJavaScript(identifier: string): boolean {
    return this.#javaScripts.has(identifier)
  }

  getJavaScripts(priority?: boolean): ReadonlyMap<string, Asset> {
    return withPriority(this.#javaScripts, priority)
  }

  /** Adds JavaScript, or JSON with a `type` attribute that says so, as an inline element. */
  addInlineJavaScript(
    identifier: string,
    code: string,
    attributes?: Attributes,
    options?: AssetOptions,
  ): this {
    return this.#noteUse(
      this.#put(this.#inlineJavaScripts, 'inlineJavaScript', identifier, code, attributes, options),
    )
  }

  removeInlineJavaScript(identifier: string): this {
    return this.#remove('inlineJavaScript', identifier)
  }

  hasInlineJavaScript(identifier: string): boolean {
    return this.#inlineJavaScripts.has(identifier)
  }

  getInlineJavaScripts(priority?: boolean): ReadonlyMap<string, Asset> {
    return withPriority(this.#inlineJavaScripts, priority)
  }

  /** Adds a stylesheet file or URL. */
  addStyleSheet(identifier: string, source: string, attributes?: Attributes, options?: AssetOptions): this {
    return this.#noteUse(this.#put(this.#styleSheets, 'styleSheet', identifier, source, attributes, options))
  }

  removeStyleSheet(identifier: string): this {
    return this.#remove('styleSheet', identifier)
  }

  hasStyleSheet(identifier: string): boolean {
    return this.#styleSheets.has(identifier)
  }

  getStyleSheets(priority?: boolean): ReadonlyMap<string, Asset> {
    return withPriority(this.#styleSheets, priority)
  }

  /** Adds CSS as an inline element. */
  addInlineStyleSheet(
    identifier: string,
    code: string,
    attributes?: Attributes,
    options?: AssetOptions,
  ): this {
    return this.#noteUse(
      this.#put(this.#inlineStyleSheets, 'inlineStyleSheet', identifier, code, attributes, options),
    )
  }

  removeInlineStyleSheet(identifier: string): this {
    return this.#remove('inlineStyleSheet', identifier)
  }

  hasInlineStyleSheet(identifier: string): boolean {
    return this.#inlineStyleSheets.has(identifier)
  }

  getInlineStyleSheets(priority?: boolean): ReadonlyMap<string, Asset> {
    return withPriority(this.#inlineStyleSheets, priority)
  }

  /**
   * Loads a module and puts it into the import map, so that other code can import it by `specifier`, which is also
   * its identifier among the scripts. Without a `source`, the one in the import map or else the specifier is used.
   */
  addJavaScriptModule(
    specifier: string,
    source?: string,
    attributes?: Attributes,
    options?: AssetOptions,
  ): this {
    const target = source ?? this.#importMap.get(specifier) ?? specifier
    return this.addImportMapEntry(specifier, target).addJavaScript(
      specifier,
      target,
      { type: 'module', ...attributes },
      options,
    )
  }

  removeJavaScriptModule(specifier: string): this {
    return this.removeImportMapEntry(specifier).removeJavaScript(specifier)
  }

  hasJavaScriptModule(specifier: string): boolean {
    return this.#importMap.has(specifier) && this.#javaScripts.has(specifier)
  }

  getJavaScriptModules(): ReadonlyMap<string, Asset> {
    return new Map([...this.#javaScripts].filter(([specifier]) => this.#importMap.has(specifier)))
  }

  /** Lets code import `specifier`, without loading it. */
  addImportMapEntry(specifier: string, source: string): this {
    if (typeof specifier !== 'string' || typeof source !== 'string' || specifier === '' || source === '') {
      const message = `The import map entry "${specifier}" needs a specifier and a source, both as text.`
      throw new UsageError(1307, message, { specifier, source })
    }
    if (!this.#importMap.has(specifier)) checkRoomFor(specifier, this.#importMap.size)
    if (this.#importMap.get(specifier) !== source) this.revision++
    this.#importMap.set(specifier, source)
    return this
  }

  removeImportMapEntry(specifier: string): this {
    return this.#remove('importMap', specifier)
  }

  /** Sources by specifier. */
  getImportMap(): ReadonlyMap<string, string> {
    return this.#importMap
  }

  /** Notes that the page shows a file. Nothing is rendered for it; listeners and later code can ask. */
  addMedia(fileName: string, information: MediaInformation = {}): this {
    this.#media.set(fileName, { ...this.#media.get(fileName), ...information })
    return this
  }

  removeMedia(fileName: string): this {
    return this.#remove('media', fileName)
  }

  hasMedia(fileName: string): boolean {
    return this.#media.has(fileName)
  }

  getMedia(): ReadonlyMap<string, MediaInformation> {
    return this.#media
  }

  /** Everything that was added, as data that survives `JSON.stringify`. */
  getState(): CollectorState {
    return {
      version: 1,
      assets: assetsIn(this.#lists()),
      importMap: [...this.#importMap],
      media: [...this.#media],
      ...(this.#removed && { removed: [...this.#removed.values()] }),
      ...(this.uses && { uses: this.uses.save() }),
    }
  }

  /** Replaces everything with a saved state. Bad state changes nothing. */
  updateState(state: CollectorState): this {
    const restored = new AssetCollector()
    restored.uses = this.uses && new AssetUses()
    restored.mergeState(state)
    this.uses = restored.uses
    this.#removed = restored.#removed
    this.#javaScripts = restored.#javaScripts
    this.#inlineJavaScripts = restored.#inlineJavaScripts
    this.#styleSheets = restored.#styleSheets
    this.#inlineStyleSheets = restored.#inlineStyleSheets
    this.#importMap = restored.#importMap
    this.#media = restored.#media
    return this
  }

  /** Adds a saved state to what is here, as if its calls were made now. */
  mergeState(state: CollectorState): this {
    checkCollectorState(state)
    // Removals come first: whatever the state still holds was added after them.
    for (const [list, key] of state.removed ?? []) this.#remove(list, key)
    const lists = this.#lists()
    for (const { type, identifier, source, attributes, options } of state.assets) {
      this.#put(lists[type], type, identifier, source, attributes, options)
    }
    this.uses?.merge(state.uses, state.assets)
    for (const [specifier, source] of state.importMap) this.addImportMapEntry(specifier, source)
    for (const [fileName, information] of state.media) this.addMedia(fileName, information)
    return this
  }

  /** @internal Told when views and layouts render, it puts a layout's assets before its view's. */
  get views(): Views {
    this.#views ??= new Views(new OrderedAssets(() => this.#lists()))
    return this.#views
  }

  #lists(): AssetLists & Record<ListName, Map<string, unknown>> {
    return {
      javaScript: this.#javaScripts,
      inlineJavaScript: this.#inlineJavaScripts,
      styleSheet: this.#styleSheets,
      inlineStyleSheet: this.#inlineStyleSheets,
      importMap: this.#importMap,
      media: this.#media,
    }
  }

  #remove(list: ListName, key: string): this {
    this.#lists()[list].delete(key)
    this.#removed ??= new Map()
    this.#removed.set(`${list} ${key}`, [list, key])
    return this
  }

  #noteUse(asset: Asset): this {
    this.uses?.note(asset)
    return this
  }

  #put(
    list: Map<string, Asset>,
    type: AssetType,
    identifier: string,
    source: string,
    attributes: Attributes | undefined,
    options: AssetOptions | undefined,
  ): Asset {
    this.#views?.beforeDeclaration()
    const earlier = list.get(identifier)
    let asset = earlier
    if (asset === undefined || !isRepeat(asset, source, attributes, options)) {
      if (earlier === undefined) checkRoomFor(identifier, list.size)
      asset = declareAsset(type, identifier, source, attributes, options, earlier)
      list.set(identifier, asset)
      if (earlier === undefined || asset.options.priority !== earlier.options.priority) this.revision++
    }
    this.#views?.afterDeclaration(asset)
    return asset
  }
}

function withPriority(
  list: ReadonlyMap<string, Asset>,
  priority?: boolean | null,
): ReadonlyMap<string, Asset> {
  if (priority === undefined || priority === null) return list
  return new Map([...list].filter(([, asset]) => Boolean(asset.options.priority) === priority))
}
