import { escapeHtml } from '../../../base/html/index.ts'
import { drive } from '../../../base/waiting/index.ts'
import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import type { ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { resolveLink } from '../links/index.ts'
import { isOn } from '../properties.ts'
import { pageUrl } from '../routing/index.ts'

/** Adds `<link rel="canonical">`. */
export async function addCanonical(cObj: ContentObjectRenderer): Promise<void> {
  const { config, pageRecord } = cObj.request
  if (isOn(config, 'disableCanonical') || toBool(pageRecord.no_index)) return
  const url = await canonicalUrl(cObj)
  if (url !== undefined) cObj.page.addHeaderData(`<link rel="canonical" href="${escapeHtml(url)}">`)
}

/** Adds an `hreflang` link for each language in which the page itself exists, if there are several. */
export async function addAlternates({ request, page }: ContentObjectRenderer): Promise<void> {
  const { config, pageRecord, records, site } = request
  if (site.languages.length < 2 || isOn(config, 'disableHrefLang')) return
  if (toBool(pageRecord.no_index) || toBool(pageRecord.canonical_link)) return
  const uid = Number(pageRecord.uid)
  const parameters = ownParameters(request)
  const urls = new Map<string, string>()
  let defaultUrl: string | undefined
  for (const language of site.languages) {
    const row = await records.page(uid, language)
    if (!row || toInt(row.sys_language_uid) !== language.languageId || toBool(row.canonical_link)) continue
    const url = await pageUrl(request, uid, { language, parameters, absolute: true })
    if (url === undefined || language.hreflang === '') continue
    urls.set(language.hreflang, url)
    if (language.languageId === 0) defaultUrl = url
  }
  if (urls.size < 2) return
  if (defaultUrl !== undefined && !urls.has('x-default')) urls.set('x-default', defaultUrl)
  for (const [hreflang, url] of urls) {
    page.addHeaderData(`<link rel="alternate" hreflang="${escapeHtml(hreflang)}" href="${escapeHtml(url)}">`)
  }
}

async function canonicalUrl(cObj: ContentObjectRenderer): Promise<string | undefined> {
  const { request } = cObj
  const { pageRecord } = request
  const original = { absolute: true, mounts: [] }
  const named = await namedUrl(cObj, pageRecord)
  if (named !== undefined) return named
  const source = await contentSource(request)
  const ofSource =
    source && ((await namedUrl(cObj, source)) ?? (await pageUrl(request, Number(source.uid), original)))
  if (ofSource !== undefined) return ofSource
  const uid = Number(pageRecord.uid)
  const parameters = ownParameters(request)
  // A mounted page may have no place of its own in any site.
  return (
    (await pageUrl(request, uid, { ...original, parameters })) ??
    pageUrl(request, uid, { absolute: true, parameters })
  )
}

/** Where a page's `canonical_link` leads, if that is a web address. */
async function namedUrl(cObj: ContentObjectRenderer, page: Row): Promise<string | undefined> {
  const parameter = toText(page.canonical_link).trim()
  if (parameter === '') return undefined
  const link = await drive(resolveLink(cObj, { parameter, forceAbsoluteUrl: '1' }))
  return link && /^(?:https?:)?\/\//i.test(link.url) ? link.url : undefined
}

/** The visible page at the end of `content_from_pid`, unless the way leads in a circle. */
async function contentSource({ pageRecord, records }: SiteRequest): Promise<Row | undefined> {
  const seen = new Set([Number(pageRecord.uid)])
  let source: Row | undefined
  for (let next = toInt(pageRecord.content_from_pid); next > 0; next = toInt(source.content_from_pid)) {
    if (seen.has(next)) return undefined
    seen.add(next)
    const page = await records.page(next)
    if (page === undefined) break
    source = page
  }
  return source
}

/** What tells this page from others with its uid. The query is the visitor's, and does not. */
function ownParameters({ routeArguments, typeNum }: SiteRequest): string {
  return new URLSearchParams({
    ...routeArguments,
    ...(typeNum !== 0 && { type: String(typeNum) }),
  }).toString()
}
