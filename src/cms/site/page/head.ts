import { toBool, toText } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { MetaAttribute, PageRenderer } from '../../../page-renderer/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { addIncludes } from './includes.ts'

const SWITCHES: Readonly<Record<string, (page: PageRenderer) => void>> = {
  moveJsFromHeaderToFooter: (page) => page.enableMoveJsFromHeaderToFooter(),
  compressJs: (page) => page.enableCompressJavascript(),
  compressCss: (page) => page.enableCompressCss(),
  concatenateJs: (page) => page.enableConcatenateJavascript(),
  concatenateCss: (page) => page.enableConcatenateCss(),
}

/** Tells the page what a PAGE object and its `config` say about files, title and meta tags. */
export async function declareHead(pageConf: Config, cObj: ContentObjectRenderer): Promise<void> {
  const { page, request } = cObj
  for (const [name, enable] of Object.entries(SWITCHES)) {
    if (toBool(request.config[name])) enable(page)
  }
  await addIncludes(pageConf, cObj)
  await addMetaTags(childrenOf(pageConf, 'meta'), cObj)
  const icon = valueOf(pageConf, 'shortcutIcon')?.trim()
  if (icon) page.setFavIcon(icon)
  const title = await titleOf(cObj)
  if (title !== '') page.setTitle(title)
}

async function titleOf(cObj: ContentObjectRenderer): Promise<string> {
  const { config, pageRecord, site } = cObj.request
  if (config.noPageTitle === '2') return ''
  // A content object may have set a title, such as that of the article it shows.
  const own = cObj.page.getTitle() ?? toText(pageRecord.seo_title || pageRecord.title)
  const showsSite = toBool(config.showWebsiteTitle ?? '1')
  const parts = [showsSite ? site.options.websiteTitle : '', toBool(config.noPageTitle) ? '' : own]
  if (toBool(config.pageTitleFirst)) parts.reverse()
  const title = parts.filter(Boolean).join(await separatorOf(config, cObj))
  return cObj.stdWrap(title, branchOf(config, 'pageTitle'))
}

async function separatorOf(config: Config, cObj: ContentObjectRenderer): Promise<string> {
  const separator = valueOf(config, 'pageTitleSeparator')
  const stdWrap = branchOf(config, 'pageTitleSeparator')
  if (!separator) return ': '
  return stdWrap === undefined ? `${separator} ` : cObj.stdWrap(separator, stdWrap)
}

async function addMetaTags(meta: Config, cObj: ContentObjectRenderer): Promise<void> {
  for (const name of keysOf(meta)) {
    const conf = childrenOf(meta, name)
    const isHeader = toBool(conf.httpEquivalent) || name.toLowerCase() === 'refresh'
    const attribute = valueOf(conf, 'attribute')?.toLowerCase() || (isHeader ? 'http-equiv' : 'name')
    const list = branchOf(conf, 'value')
    const contents = list
      ? keysOf(list).map((key) => valueOf(list, key) ?? '')
      : [await cObj.value(meta, name)]
    const filled = contents.map((content) => content.trim()).filter((content) => content !== '')
    const isSet = cObj.page.getMetaTag(attribute as MetaAttribute, name) !== undefined
    if (isSet && !toBool(conf.replace) && list === undefined) continue
    for (const [index, content] of filled.entries()) {
      const replace = index === 0 && toBool(conf.replace)
      cObj.page.setMetaTag(attribute as MetaAttribute, name, content, { replace })
    }
  }
}
