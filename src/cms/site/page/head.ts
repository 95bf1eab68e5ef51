import { toBool, toText } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { addAlternates, addCanonical, providedTitle } from '../seo/index.ts'
import { addIncludes } from './includes.ts'
import { addMetaTags, addMetaTagsWithFields } from './meta-tags.ts'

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
  const meta = childrenOf(pageConf, 'meta')
  // An app that made its site from options may write such tags itself.
  if (request.site.configuration === undefined) await addMetaTags(meta, cObj)
  else {
    await addMetaTagsWithFields(meta, cObj)
    await addCanonical(cObj)
    await addAlternates(cObj)
  }
  const icon = valueOf(pageConf, 'shortcutIcon')?.trim()
  if (icon) page.setFavIcon(icon)
  const title = await titleOf(cObj)
  if (title !== '') page.setTitle(title)
}

async function titleOf(cObj: ContentObjectRenderer): Promise<string> {
  const { config, language, pageRecord, site } = cObj.request
  if (config.noPageTitle === '2') return ''
  // A content object may have set a title, such as that of the article it shows.
  const own =
    cObj.page.getTitle() ??
    (site.configuration ? await providedTitle(cObj) : toText(pageRecord.seo_title || pageRecord.title))
  const websiteTitle = toText(language.configuration?.websiteTitle).trim() || site.options.websiteTitle
  const showsSite = toBool(config.showWebsiteTitle ?? '1')
  const parts = [showsSite ? websiteTitle : '', toBool(config.noPageTitle) ? '' : own]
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
