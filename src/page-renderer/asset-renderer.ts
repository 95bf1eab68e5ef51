import { type AssetCollector, isScript } from '../asset-collector/index.ts'
import { escapeHtml } from '../html/index.ts'
import { isUrl } from '../pipeline/index.ts'
import { arrangeAssets, groupIncludes, type IncludeLists } from './arrange-assets.ts'
import type { PagePolicy } from './csp/page-policy.ts'
import type { DocumentParts } from './document/index.ts'
import { ElementWriter } from './element-writer.ts'
import { importMapJson } from './import-map.ts'
import { INCLUDE_LISTS, type IncludeList } from './include.ts'
import { inlineSettingsScript } from './inline-settings.ts'
import { writeMetaTags } from './meta-tags.ts'
import type { PageContent } from './page-content.ts'
import type { PageEnvironment } from './page-environment.ts'
import { BeforeJavaScriptsRenderingEvent, BeforeStylesheetsRenderingEvent } from './rendering-events.ts'
import { TagWriter } from './tag-writer.ts'

const EVENTS_IN_DOCUMENT_ORDER = [
  { type: BeforeStylesheetsRenderingEvent, inline: false, priority: true },
  { type: BeforeStylesheetsRenderingEvent, inline: false, priority: false },
  { type: BeforeStylesheetsRenderingEvent, inline: true, priority: true },
  { type: BeforeStylesheetsRenderingEvent, inline: true, priority: false },
  { type: BeforeJavaScriptsRenderingEvent, inline: false, priority: true },
  { type: BeforeJavaScriptsRenderingEvent, inline: true, priority: true },
  { type: BeforeJavaScriptsRenderingEvent, inline: false, priority: false },
  { type: BeforeJavaScriptsRenderingEvent, inline: true, priority: false },
]

/** The response that the markup is for. */
export interface RenderTarget {
  readonly policy: PagePolicy | undefined
  /** Asked only when it matters. */
  isDocument(): boolean
}

/** Turns what a page was told into markup: fires the events, resolves the sources and writes the tags. */
export class AssetRenderer {
  readonly #environment: PageEnvironment

  constructor(environment: PageEnvironment) {
    this.#environment = environment
  }

  /** All eight fire before any tag is written, so a listener can still add to an earlier group. */
  dispatchEvents(collector: AssetCollector): void {
    for (const { type, inline, priority } of EVENTS_IN_DOCUMENT_ORDER) {
      for (const dispatcher of this.#environment.dispatchers) {
        if (dispatcher.hasListeners(type)) dispatcher.dispatch(new type(collector, inline, priority))
      }
    }
  }

  render(
    collector: AssetCollector,
    content: PageContent,
    { policy, isDocument }: RenderTarget,
  ): DocumentParts {
    const { footerStyles, resolver } = this.#environment
    const { title, language, favIcon, moveJsFromHeaderToFooter = false } = content.properties
    const placed = arrangeAssets(collector, this.#includes(content), {
      footerStyles,
      moveJsFromHeaderToFooter,
    })
    const imports = collector.getImportMap()
    const elements = new ElementWriter(policy)
    const tags = new TagWriter(this.#environment, imports, elements)
    const preamble = resolver.preamble && isDocument() ? elements.preamble(resolver.preamble()) : ''
    if (policy !== undefined)
      for (const source of imports.values()) policy.allowUrl('script', isUrl(source) ? source : '/')

    const styleFiles = tags.writeAll(placed.styleFiles)
    const styleBlocks = tags.writeAll(placed.styleBlocks)
    const headScripts = tags.writeAll(placed.headScripts)
    const footer = tags.writeAll(placed.footer)
    // What the scripts import is known only now, though it stands before them.
    const styles = styleFiles + tags.writeImportedStyles() + styleBlocks
    const { inlineSettings, metaTags } = content
    const settings =
      inlineSettings.length > 0 ? elements.inline('script', inlineSettingsScript(inlineSettings)) : ''

    return {
      head:
        styles +
        preamble +
        settings +
        headScripts +
        tags.writeModulePreloads() +
        joinDistinct(content.headerData),
      footer: footer + joinDistinct(content.footerData),
      title: title === undefined ? undefined : `<title>${escapeHtml(title)}</title>`,
      language,
      metaTags: metaTags.length > 0 ? writeMetaTags(metaTags) : undefined,
      favicon: favIcon === undefined ? undefined : this.#favicon(favIcon),
      importMap:
        imports.size > 0
          ? (existing) =>
              elements.inline('script', importMapJson(imports, existing, resolver), { type: 'importmap' })
          : undefined,
    }
  }

  #includes({ includes, properties }: PageContent): IncludeLists {
    if (includes.size === 0) return {}
    const { bundler, resolver } = this.#environment
    const lists = groupIncludes(includes.values())
    for (const name of Object.keys(lists) as IncludeList[]) {
      const [compress = false, concatenate = false] = isScript({ type: INCLUDE_LISTS[name] })
        ? [properties.compressJavascript, properties.concatenateJavascript]
        : [properties.compressCss, properties.concatenateCss]
      if (compress || concatenate)
        lists[name] = bundler.bundle(lists[name] ?? [], { compress, concatenate }, resolver)
    }
    return lists
  }

  #favicon(source: string): string {
    const { resolver } = this.#environment
    const url = isUrl(source) ? source : resolver.link({ kind: 'file', identifier: 'favicon', source }).url
    return `<link rel="icon" href="${escapeHtml(url)}">`
  }
}

function joinDistinct(markup: readonly string[]): string {
  return markup.length === 0 ? '' : [...new Set(markup)].join('')
}
