import { ConfigurationError, didYouMean, LimitError } from '../../../base/errors/index.ts'
import { isIterable, toInt, toText, values } from '../../../languages/php/index.ts'
import { childrenOf, keysOf, toPlainObject, valueOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { QueryBuilder, Table } from '../../database/index.ts'
import type { Config, ContentObjectRenderer, Row, SiteRequest, UserFunction } from '../contract/index.ts'
import { queryOf } from '../links/index.ts'
import { visiblePids } from '../query/index.ts'
import { PAGE_TYPE, uidsIn } from '../records/index.ts'
import { pageUrl } from '../routing/index.ts'

/** Something that a sitemap may list. Templates get `loc` in place of `url`. */
export interface Entry {
  /** In seconds since 1970, or 0. */
  readonly lastMod: number
  readonly [name: string]: unknown
  /** It is asked only for the part of the sitemap that is being written. A dead link is left out. */
  url(): undefined | Promise<string | undefined> | string
}

/** Finds the entries of one sitemap, in an order that stays the same. */
export type Provider = (config: Config, cObj: ContentObjectRenderer) => Promise<Entry[]>

const BUILT_IN = new Map<string, Provider>([
  ['TYPO3\\CMS\\Seo\\XmlSitemap\\PagesXmlSitemapDataProvider', pageEntries],
  ['TYPO3\\CMS\\Seo\\XmlSitemap\\RecordsXmlSitemapDataProvider', recordEntries],
])
export const SITEMAP_PROVIDERS: readonly string[] = [...BUILT_IN.keys()]
const FREQUENCIES = ['always', 'hourly', 'daily', 'weekly', 'monthly', 'yearly', 'never']
const USUAL_PRIORITY = 0.5

/** The provider that a sitemap names: a user function, or a built-in one. */
export function providerOf(sitemap: Config, cObj: ContentObjectRenderer): Provider | undefined {
  const name = (valueOf(sitemap, 'provider') ?? '').replace(/^\\/, '')
  const own = cObj.request.site.userFunctions.get(name)
  if (own !== undefined) return (config, guest) => ownEntries(name, own, config, guest)
  if (!BUILT_IN.has(name)) {
    const advice = 'Add a function of that name, which gives the items, to "userFunctions" of createSite().'
    cObj.warn(`There is no sitemap provider "${name}". ${advice}`, sitemap, 'provider')
  }
  return BUILT_IN.get(name)
}

async function pageEntries(config: Config, { request }: ContentObjectRenderer): Promise<Entry[]> {
  const excludedTypes = [
    ...uidsIn(valueOf(config, 'excludedDoktypes') ?? ''),
    PAGE_TYPE.folder,
    PAGE_TYPE.spacer,
  ]
  const build = (query: QueryBuilder): void => {
    query.where(query.expr().notIn('doktype', query.createNamedParameter(excludedTypes)))
    query.andWhere(additionalWhere(config)).orderBy('uid')
  }
  const pages = await request.records.find('pages', build, { includeFloating: false })
  return (await insideTree(pages, config, request)).map((page) => ({
    ...hintsOf(page.sitemap_changefreq, page.sitemap_priority),
    data: page,
    lastMod: toInt(page.SYS_LASTCHANGED) || toInt(page.tstamp),
    url: () => pageUrl(request, Number(page.uid), { absolute: true, mounts: [] }),
  }))
}

/** The pages at or below `rootPage`, without the excluded branches and those that are sites of their own. */
async function insideTree(pages: Row[], config: Config, { records, site }: SiteRequest): Promise<Row[]> {
  const root = toInt(valueOf(config, 'rootPage')) || site.rootPageId
  const cut = new Set(uidsIn(valueOf(config, 'excludePagesRecursive') ?? ''))
  for (const { rootPageId } of site.sites) if (rootPageId !== root) cut.add(rootPageId)
  const uids = pages.flatMap(({ uid, pid }) => [Number(uid), Number(pid)])
  await records.preload('pages', uids)
  const above = new Map<number, number[]>()
  for (const pid of new Set(pages.map((page) => Number(page.pid)))) {
    const rootline = await records.rootline(pid).catch(ignoreLoop)
    above.set(
      pid,
      rootline.map(({ uid }) => Number(uid)),
    )
  }
  return pages.filter((page) => {
    const way = [...(above.get(Number(page.pid)) ?? []), Number(page.uid)]
    return way.includes(root) && !way.slice(way.indexOf(root)).some((uid) => cut.has(uid))
  })
}

/** Pages whose `pid`s lead in a circle are in no tree, and must not cost the others their sitemap. */
function ignoreLoop(error: unknown): Row[] {
  if (error instanceof LimitError) return []
  throw error
}

async function recordEntries(config: Config, { request }: ContentObjectRenderer): Promise<Entry[]> {
  const { records, pageRecord } = request
  const table = tableOf(config, request)
  const field = (key: string): string => columnOf(table, config, key)
  const listed = uidsIn(valueOf(config, 'pid') ?? '')
  const pids = await visiblePids(records, listed, toInt(valueOf(config, 'recursive')))
  const rows = await records.find(table.name, (query) => {
    if (listed.length > 0) query.where(query.expr().in('pid', query.createNamedParameter(pids)))
    query.andWhere(additionalWhere(config))
    query.orderBy(field('sortField') || table.ctrl.sortby || 'uid').addOrderBy('uid')
  })
  const url = childrenOf(config, 'url')
  const pageId = toInt(valueOf(url, 'pageId')) || Number(pageRecord.uid)
  const changed = field('lastModifiedField') || 'tstamp'
  const [frequency, priority] = [field('changeFreqField'), field('priorityField')]
  return rows.map((row) => ({
    ...hintsOf(row[frequency], row[priority]),
    data: row,
    lastMod: toInt(row[changed]),
    url: () => pageUrl(request, pageId, { absolute: true, parameters: parametersOf(row, url) }),
  }))
}

function parametersOf(row: Row, url: Config): string {
  const names = childrenOf(url, 'fieldToParameterMap')
  const mapped = keysOf(names).map((field) => queryOf(row[field], valueOf(names, field) ?? field))
  return queryOf(toPlainObject(childrenOf(url, 'additionalGetParameters')), '') + mapped.join('')
}

async function ownEntries(
  name: string,
  provide: UserFunction,
  config: Config,
  cObj: ContentObjectRenderer,
): Promise<Entry[]> {
  const result = await provide('', config, cObj)
  const items = isIterable(result) ? (values(result) as (Row | undefined)[]) : [undefined]
  return items.map((item) => {
    if (typeof item?.loc === 'string') {
      const loc = new URL(item.loc, cObj.request.url).href
      return {
        ...item,
        ...hintsOf(item.changefreq, item.priority),
        lastMod: toInt(item.lastMod),
        url: () => loc,
      }
    }
    const message = `The sitemap provider "${name}" must give a list such as [{ loc: '/a', lastMod: 1760000000 }].`
    throw new ConfigurationError(5511, message, { name })
  })
}

function tableOf(config: Config, { site }: SiteRequest): Table {
  const name = valueOf(config, 'table') ?? ''
  const { tables } = site.database.schema
  const table = tables.get(name)
  if (table !== undefined) return table
  const advice = didYouMean(name, tables.keys()) || ' Set "config.table" to a table of createDatabase().'
  const message = `A sitemap names the unknown table "${name}"${whereIs(config)}.${advice}`
  throw new ConfigurationError(5512, message, { table: name })
}

function columnOf(table: Table, config: Config, key: string): string {
  const name = valueOf(config, key) ?? ''
  if (name === '' || table.columns.has(name)) return name
  const message = `${table.name} has no column "${name}"${whereIs(config, key)}.${didYouMean(name, table.columns.keys())}`
  throw new ConfigurationError(5513, message, { table: table.name, column: name })
}

/** It has no stdWrap, so it is the integrator's SQL and holds no data. */
function additionalWhere(config: Config): string {
  return (valueOf(config, 'additionalWhere') ?? '').trim().replace(/^AND\b\s*/i, '')
}

/** Only what the sitemap protocol allows. */
function hintsOf(frequency: unknown, priority: unknown): { changefreq: string; priority: number } {
  const number = Number.parseFloat(toText(priority))
  return {
    changefreq: FREQUENCIES.find((known) => known === frequency) ?? '',
    priority: number >= 0 && number <= 1 ? Math.round(number * 100) / 100 : USUAL_PRIORITY,
  }
}
