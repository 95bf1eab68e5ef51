import { type Asset, isScript } from '../../asset-collector/index.ts'
import { escapeHtml } from '../../base/html/index.ts'
import { isUrl } from '../../pipeline/index.ts'
import { INCLUDE_LISTS, type IncludeList, includeKey, isInclude } from '../declarations/include.ts'
import { inlineSettingsScript } from '../declarations/inline-settings.ts'
import { writeMetaTags } from '../declarations/meta-tags.ts'
import { unusedPlace } from '../declarations/places.ts'
import { writeResourceHint } from '../declarations/resource-hints.ts'
import type { DocumentParts, MarkupPieces } from '../document/index.ts'
import { writeInspector } from '../inspector/write-inspector.ts'
import { loaderFor } from '../loader/needs-loader.ts'
import { PageLoader } from '../loader/page-loader.ts'
import { ElementWriter } from '../tags/element-writer.ts'
import { TagJoiner } from '../tags/tag-joiner.ts'
import { TagWriter } from '../tags/tag-writer.ts'
import {
  type Arrangement,
  arrangeAssets,
  embedStyles,
  groupIncludes,
  type IncludeLists,
} from './arrange-assets.ts'
import { importMapJson, linkImports } from './import-map.ts'
import { joinRulesFor } from './join-rules.ts'
import type { MarkupSettings, RenderTarget } from './render-target.ts'

interface Written {
  readonly head: string
  readonly footer: string
  /** The same in pieces, for a page that says where they go. */
  readonly pieces?: Omit<MarkupPieces, 'ending'>
}

/** The markup of one response: `whole()` at once, or for a stream `opening()`, any number of `late()` and `closing()`. */
export class PageMarkup {
  readonly #app: MarkupSettings
  readonly #target: RenderTarget
  readonly #elements: ElementWriter
  readonly #tags: TagWriter
  /** What a stream has sent. A whole page needs no such memory. */
  #sent: Set<string> | undefined
  #loader: PageLoader | undefined
  #settingsSent = 0
  #revision = 0

  constructor(app: MarkupSettings, target: RenderTarget) {
    this.#app = app
    this.#target = target
    this.#elements = new ElementWriter(target.policy, target.trace)
    this.#tags = new TagWriter(app, target.page.assets, this.#elements, target.renderer, target.trace)
  }

  /** `html` is what the app wrote itself. */
  whole(html: string): DocumentParts {
    const placed = this.#arrange(false, html)
    return this.#parts(this.#write(placed, placed.footer, 'head'), this.#ending())
  }

  opening(): DocumentParts {
    this.#sent = new Set(Array.from(this.#target.page.assets.getImportMap().keys(), importKey))
    this.#revision = this.#currentRevision()
    return this.#parts(this.#write(this.#arrange(true), [], 'head'), '')
  }

  /** What belongs in the head but was added after it left. */
  late(): string {
    if (this.#revision === this.#currentRevision()) return ''
    this.#revision = this.#currentRevision()
    return this.#lateImportMap() + this.#write(this.#arrange(true), [], 'body').head
  }

  /** The last tags, and what goes after them at the very end. */
  closing(): { tags: string; ending: string } {
    const placed = this.#arrange(false)
    const importMap = this.#lateImportMap()
    const { head, footer } = this.#write(placed, placed.footer, 'body')
    return { tags: importMap + head + footer, ending: this.#ending() }
  }

  #currentRevision(): number {
    const { assets: collector, content } = this.#target.page
    const { includes, headerData, inlineSettings, hints } = content
    return collector.revision + includes.size + headerData.length + inlineSettings.length + hints.length
  }

  #arrange(isUnfinished: boolean, html = ''): Arrangement {
    const { assets: collector, content } = this.#target.page
    const { moveJsFromHeaderToFooter = false } = content.properties
    const { footerStyles } = this.#app
    const arranged = arrangeAssets(collector, this.#includes(), {
      footerStyles,
      moveJsFromHeaderToFooter,
      isUnfinished,
    })
    const placed = this.#target.page.embedsStyles ? embedStyles(arranged) : arranged
    if (!isUnfinished) this.#app.scriptChecks?.check(placed, html, this.#app, this.#target)
    this.#loader ??= this.#startLoader()
    return this.#loader?.postpone(placed) ?? placed
  }

  /** A fragment starts no loader. If it has none to go to, its lazy scripts are ordinary ones. */
  #startLoader(): PageLoader | undefined {
    const { page, plan, isDocument, head } = this.#target
    if (page.isApart) return undefined
    const isFragment = !isDocument()
    const variant = plan ? 'all' : isFragment ? undefined : loaderFor(page, head())
    page.variesByLoader = variant !== undefined || isFragment
    return variant && new PageLoader(this.#app, this.#target, this.#elements, variant)
  }

  #write(placed: Arrangement, footerAssets: readonly Asset[], place: 'head' | 'body'): Written {
    const {
      trace,
      page: { content },
    } = this.#target
    const tags = this.#tags
    trace?.enter(place)
    const loader = this.#loader?.writeCode() ?? ''
    const rules =
      tags.joiner === undefined ? joinRulesFor(this.#app, this.#target, this.#sent !== undefined) : undefined
    if (rules !== undefined) tags.joiner = new TagJoiner(this.#elements, rules, trace)
    const hints =
      content.hints.length === 0
        ? ''
        : this.#once(content.hints.map((hint) => writeResourceHint(hint, this.#app.resolver, this.#elements)))
    const styleFiles = tags.openList(this.#unsent(placed.styleFiles))
    const styleBlocks = tags.writeAll(this.#unsent(placed.styleBlocks))
    const preamble = place === 'head' ? this.#preamble() : ''
    const scripts = preamble + this.#settings() + tags.writeAll(this.#unsent(placed.headScripts))
    trace?.enter('footer')
    this.#loader?.enterFooter()
    const footer = tags.writeAll(this.#unsent(footerAssets), true)
    if (footerAssets !== placed.footer) tags.noteStylesOf(placed.footer)
    if (this.#loader) tags.noteStylesOf(this.#loader.postponed)
    trace?.enter(place)
    // What the scripts import is known only now, though it stands before them.
    const styles = tags.closeWithImportedStyles(styleFiles) + styleBlocks
    if (tags.joiner?.hasInlined) this.#target.page.hasInlinedFiles = true
    const preloads = (tags.joiner?.writePreloads() ?? '') + tags.writeModulePreloads()
    // Inline styles may be long, and the scripts should not wait for them to arrive.
    const [early, late] = tags.joiner?.hasInlined ? [preloads, ''] : ['', preloads]
    const headData = this.#once(content.headerData)
    const head = loader + hints + early + styles + scripts + late + headData
    const { cssPlace, scriptsPlace } = content.properties
    if (cssPlace === undefined && scriptsPlace === undefined) return { head, footer }
    // Some browsers ignore an import map that comes after the preload of a module.
    const [withStyles, withScripts] =
      this.#target.page.assets.getImportMap().size > 0 ? ['', hints] : [hints, '']
    const headScripts = loader + withScripts + early + scripts + late
    return {
      head,
      footer,
      pieces: { styles: withStyles + styles, headScripts, headData, bodyScripts: footer },
    }
  }

  #ending(): string {
    const {
      trace,
      isDocument,
      page: { assets, content },
    } = this.#target
    const { inspector, logger } = this.#app
    const lazy = this.#loader?.writeLazy(this.#unsent(this.#loader.postponed)) ?? ''
    const data = content.footerData.length === 0 ? lazy : lazy + [...new Set(content.footerData)].join('')
    return inspector && trace && isDocument()
      ? data + writeInspector(trace, assets.uses, this.#elements, logger)
      : data
  }

  #parts({ head, footer, pieces }: Written, ending: string): DocumentParts {
    const { assets: collector, content } = this.#target.page
    const { title, language, favIcon } = content.properties
    const imports = collector.getImportMap()
    // A plan takes only our entries, and leaves the document's own map alone.
    if (imports.size > 0 && this.#target.plan) this.#importMap(imports, [])
    return {
      head,
      footer: footer + ending,
      places: pieces && this.#places({ ...pieces, ending }),
      title: title === undefined ? undefined : `<title>${escapeHtml(title)}</title>`,
      language,
      metaTags: content.metaTags.length > 0 ? writeMetaTags(content.metaTags) : undefined,
      favicon: favIcon === undefined ? undefined : this.#favicon(favIcon),
      importMap:
        imports.size > 0 && !this.#target.plan ? (existing) => this.#importMap(imports, existing) : undefined,
    }
  }

  #places(markup: MarkupPieces): DocumentParts['places'] {
    const { page, trace } = this.#target
    const { cssPlace: css, scriptsPlace } = page.content.properties
    // A stream's opening ends before the scripts' marker.
    const scripts = this.#sent === undefined ? scriptsPlace : undefined
    const onUnused = (name: string): void => this.#app.warnings?.report(unusedPlace(name), trace)
    return { css, scripts, markup, onUnused }
  }

  #includes(): IncludeLists {
    const { includes, properties } = this.#target.page.content
    if (includes.size === 0) return {}
    const { bundler, resolver } = this.#app
    const lists = groupIncludes(includes.values())
    for (const name of Object.keys(lists) as IncludeList[]) {
      const [compress = false, concatenate = false] = isScript({ type: INCLUDE_LISTS[name] })
        ? [properties.compressJavascript, properties.concatenateJavascript]
        : [properties.compressCss, properties.concatenateCss]
      // A packed file has only a URL, and so could not be embedded.
      if (this.#target.page.embedsStyles && !isScript({ type: INCLUDE_LISTS[name] })) continue
      // In a stream, a later file would join a bundle that has already left.
      const switches = { compress, concatenate: concatenate && this.#sent === undefined }
      if (compress || switches.concatenate)
        lists[name] = bundler.bundle(lists[name] ?? [], switches, resolver)
    }
    return lists
  }

  #preamble(): string {
    const { resolver } = this.#app
    const { plan, page, isDocument } = this.#target
    return resolver.preamble && !plan && !page.isApart && isDocument()
      ? this.#elements.preamble(resolver.preamble())
      : ''
  }

  #settings(): string {
    const { inlineSettings } = this.#target.page.content
    if (inlineSettings.length === this.#settingsSent) return ''
    this.#settingsSent = inlineSettings.length
    return this.#elements.inline('script', inlineSettingsScript(inlineSettings))
  }

  #importMap(imports: ReadonlyMap<string, string>, existing: readonly string[]): string {
    const files = linkImports(imports, this.#app.resolver)
    for (const file of files) this.#target.policy?.allowFile('script', file)
    return this.#elements.inline('script', importMapJson(files, existing), { type: 'importmap' })
  }

  #lateImportMap(): string {
    const added = [...this.#target.page.assets.getImportMap()].filter(([specifier]) =>
      this.#isNew(importKey(specifier)),
    )
    return added.length === 0 ? '' : this.#importMap(new Map(added), [])
  }

  #favicon(source: string): string {
    const { resolver } = this.#app
    const url = isUrl(source) ? source : resolver.link({ kind: 'file', identifier: 'favicon', source }).url
    return `<link rel="icon" href="${escapeHtml(url)}">`
  }

  #unsent(assets: readonly Asset[]): readonly Asset[] {
    if (this.#sent === undefined) return assets
    return assets.filter((asset) =>
      this.#isNew(isInclude(asset) ? includeKey(asset) : `${asset.type} ${asset.identifier}`),
    )
  }

  #once(markup: readonly string[]): string {
    return markup.length === 0
      ? ''
      : [...new Set(markup)].filter((html) => this.#isNew(`markup ${html}`)).join('')
  }

  #isNew(key: string): boolean {
    if (this.#sent?.has(key)) return false
    this.#sent?.add(key)
    return true
  }
}

function importKey(specifier: string): string {
  return `import ${specifier}`
}
