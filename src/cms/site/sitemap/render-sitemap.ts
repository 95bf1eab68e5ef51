import { toText } from '../../../languages/php/index.ts'
import { childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import { cacheByInput } from '../caching/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import { publicUrlOf } from '../files/index.ts'
import { renderView, rootPathsOf } from '../fluid-template/index.ts'
import { createRenderer } from '../renderer/index.ts'
import { asGuest } from '../request/index.ts'
import { pageUrl } from '../routing/index.ts'
import { type Provider, providerOf } from './providers.ts'

const ITEMS_PER_PAGE = 1000

/** One of `plugin.tx_seo.config.<sitemapType>.sitemaps`. */
interface Sitemap {
  readonly key: string
  readonly config: Config
  readonly provide: Provider
}

/** The index of a site's sitemaps, or with `?sitemap=` one of them. It is the same for every visitor. */
export async function renderSitemap(
  _content: string,
  conf: Config,
  cObj: ContentObjectRenderer,
): Promise<string> {
  const { request } = cObj
  const plugin = childrenOf(childrenOf(request.setup, 'plugin'), 'tx_seo')
  const sitemapType = valueOf(conf, 'sitemapType') || 'xmlSitemap'
  const list = childrenOf(childrenOf(childrenOf(plugin, 'config'), sitemapType), 'sitemaps')
  const sitemaps = sitemapsIn(list, cObj)
  const name = request.query('sitemap') ?? ''
  const sitemap = sitemaps.find(({ key }) => key === name)
  const page = sitemap ? (request.query('page') ?? '0') : '0'
  if ((name !== '' && sitemap === undefined) || typeof page !== 'string' || !/^\d{1,6}$/.test(page)) {
    // The set's TypoScript makes the status 404 of this.
    request.registers.set('sitemapIsMissing', 1)
    return ''
  }

  const guest = createRenderer(asGuest(request), cObj.data, cObj.table)
  const xslFile = [sitemap?.config, list, childrenOf(plugin, 'config')]
    .map((level) => valueOf(level, 'xslFile'))
    .find(Boolean)
  const input = [plugin, sitemapType, name, Number(page), request.pageRecord.uid, request.typeNum]
  return cacheByInput(cObj, ['sitemap', ...input], async () => {
    const template = sitemap ? valueOf(sitemap.config, 'template') || 'Sitemap' : 'Index'
    return write(template, childrenOf(plugin, 'view'), guest, {
      sitemapType,
      type: request.typeNum,
      xslFile: xslFile && publicUrlOf(request, xslFile),
      ...(sitemap
        ? { items: await itemsOf(sitemap, Number(page), guest) }
        : { sitemaps: await indexOf(sitemaps, guest) }),
    })
  })
}

function sitemapsIn(list: Config, cObj: ContentObjectRenderer): Sitemap[] {
  return keysOf(list).flatMap((key) => {
    const sitemap = childrenOf(list, key)
    const provide = valueOf(sitemap, 'provider') ? providerOf(sitemap, cObj) : undefined
    return provide ? { key, config: childrenOf(sitemap, 'config'), provide } : []
  })
}

async function indexOf(sitemaps: readonly Sitemap[], cObj: ContentObjectRenderer): Promise<Row[]> {
  const { request } = cObj
  const parts: Row[] = []
  for (const { key, config, provide } of sitemaps) {
    const entries = await provide(config, cObj)
    const lastMod = entries.reduce((latest, entry) => Math.max(latest, entry.lastMod), 0)
    for (let page = 0; page * ITEMS_PER_PAGE < entries.length; page++) {
      const query = { sitemap: key, type: toText(request.typeNum), ...(page > 0 && { page: toText(page) }) }
      const parameters = new URLSearchParams(query).toString()
      const loc = await pageUrl(request, Number(request.pageRecord.uid), { absolute: true, parameters })
      parts.push({ key, page, lastMod, loc })
    }
  }
  return parts
}

async function itemsOf(
  { config, provide }: Sitemap,
  page: number,
  cObj: ContentObjectRenderer,
): Promise<Row[]> {
  const entries = (await provide(config, cObj)).slice(page * ITEMS_PER_PAGE, (page + 1) * ITEMS_PER_PAGE)
  // The visitor chooses the number, and must not fill the cache with it.
  if (page > 0 && entries.length === 0) cObj.page.disableCache()
  const items: Row[] = []
  for (const { url, ...item } of entries) {
    const loc = await url()
    if (loc !== undefined) items.push({ ...item, loc })
  }
  return items
}

async function write(
  template: string,
  view: Config,
  cObj: ContentObjectRenderer,
  variables: Row,
): Promise<string> {
  const roots = await rootPathsOf('template', view, cObj)
  const lookup = {
    templateRootPaths: roots?.flatMap((root) => [root, `${root}/XmlSitemap`]),
    layoutRootPaths: await rootPathsOf('layout', view, cObj),
    partialRootPaths: await rootPathsOf('partial', view, cObj),
    format: 'xml',
  }
  const { fluid } = cObj.request.site
  return renderView(
    cObj,
    (given, options) => fluid.render(template, given, { ...lookup, ...options }),
    async () => variables,
  )
}
