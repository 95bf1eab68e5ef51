import { rawUrlEncode } from '../../../languages/php/index.ts'
import type { Row, SiteLanguage, SiteRequest } from '../contract/index.ts'
import { PAGE_TYPE } from '../records/index.ts'
import { externalUrlOf } from './external-url.ts'
import { followShortcuts } from './follow-shortcuts.ts'

/** What routing reads of a request. */
export type RoutingContext = Pick<SiteRequest, 'site' | 'url' | 'language' | 'records'>

/** What a page's URL has besides its path. */
export interface PageUrlOptions {
  /** A language or its id. Default: the request's. */
  readonly language?: SiteLanguage | number | undefined
  /** Query parameters, such as `a=1&b[c]=2`. They are sorted, and the last of a name counts. */
  readonly parameters?: string | undefined
  /** The fragment, without `#`. */
  readonly section?: string | undefined
  readonly absolute?: boolean | undefined
  /** Also for a page that the visitor's groups may not see. */
  readonly linkAccessRestrictedPages?: boolean | undefined
}

/** Where a link to a page leads. */
export interface PageTarget {
  readonly url: string
  /** The page at the end of any shortcuts. */
  readonly page: Row
  readonly isExternal: boolean
}

/** The URL of a page, or `undefined` if a visitor cannot open it in that language. */
export async function pageUrl(
  request: RoutingContext,
  uid: number,
  options: PageUrlOptions = {},
): Promise<string | undefined> {
  return (await pageTarget(request, uid, options))?.url
}

/** As {@link pageUrl}, with the page. */
export async function pageTarget(
  request: RoutingContext,
  uid: number,
  options: PageUrlOptions = {},
): Promise<PageTarget | undefined> {
  const { records, site } = request
  const language = languageFrom(request, options.language)
  if (language === undefined) return undefined
  const linked = await records.get('pages', uid, {
    language,
    anyGroup: options.linkAccessRestrictedPages === true,
  })
  if (linked === undefined) return undefined
  if (linked.l10n_parent && linked._LOCALIZED_UID === undefined) {
    const translated = { ...options, language: options.language ?? Number(linked.sys_language_uid) }
    const original = await records.get('pages', Number(linked.l10n_parent), { overlay: false })
    return original && !original.l10n_parent
      ? pageTarget(request, Number(original.uid), translated)
      : undefined
  }

  const page = await followShortcuts(records, linked, language)
  if (page === undefined || !hasUrl(page)) return undefined
  if (page.doktype === PAGE_TYPE.external) {
    const url = externalUrlOf(page.url)
    return url === undefined ? undefined : { url, page, isExternal: true }
  }
  const [root] = await records.rootline(Number(page.uid), language)
  if (root?.uid !== site.rootPageId) return undefined

  const origin = options.absolute ? request.url.origin : ''
  const path = site.base + language.base.slice(1) + encodeSlug(String(page.slug ?? ''))
  const fragment = options.section ? `#${options.section}` : ''
  return { url: origin + path + sortedQuery(options.parameters ?? '') + fragment, page, isExternal: false }
}

/** Folders and spacers only structure the tree. */
export function hasUrl(page: Row): boolean {
  return page.doktype !== PAGE_TYPE.folder && page.doktype !== PAGE_TYPE.spacer
}

function languageFrom(request: RoutingContext, wanted: PageUrlOptions['language']): SiteLanguage | undefined {
  if (typeof wanted !== 'number') return wanted ?? request.language
  return request.site.languages.find(({ languageId }) => languageId === wanted)
}

/** Without its leading slashes, so that no slug can name another host. */
function encodeSlug(slug: string): string {
  return slug.replace(/^\/+/, '').split('/').map(rawUrlEncode).join('/')
}

function sortedQuery(parameters: string): string {
  if (parameters === '') return ''
  const query = new URLSearchParams()
  for (const [name, value] of new URLSearchParams(parameters)) {
    if (name.endsWith('[]')) query.append(name, value)
    else query.set(name, value)
  }
  if (query.get('type') === '0') query.delete('type')
  query.sort()
  const pairs = [...query].map(([name, value]) => `${rawUrlEncode(name)}=${rawUrlEncode(value)}`)
  return pairs.length > 0 ? `?${pairs.join('&')}` : ''
}
