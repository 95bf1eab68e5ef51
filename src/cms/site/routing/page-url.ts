import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { rawUrlEncode, toText } from '../../../languages/php/index.ts'
import type { Mount, Row, SiteEnvironment, SiteLanguage, SiteRequest } from '../contract/index.ts'
import { PAGE_TYPE } from '../records/index.ts'
import { enhancePath } from './enhancers/enhance-path.ts'
import { enhancersOf } from './enhancers/read-enhancers.ts'
import { externalUrlOf } from './external-url.ts'
import { followShortcuts } from './follow-shortcuts.ts'
import { canEnter, defaultMounts, isMountPoint, mountedPath, mountOf, mountsAround } from './mounts.ts'
import { hasUrl } from './open-place.ts'
import { linkBase, siteOfPage } from './sites.ts'

/** A path that needs no encoding. */
const PLAIN_PATH = /^\/[\w.~-][\w.~/-]*$/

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
  /** The mount points to stay inside. Default: the request's. With `[]`, the link leads to the page's original place. */
  readonly mounts?: readonly Mount[] | undefined
}

/** Where a link to a page leads. */
export interface PageTarget {
  readonly url: string
  /** The page at the end of any shortcuts. */
  readonly page: Row
  readonly isExternal: boolean
  /** Only `linkAccessRestrictedPages` made this link. */
  readonly isRestricted: boolean
}

/** The URL of a page, or `undefined` if a visitor cannot open it in that language. */
export const pageUrl = eager(function* (
  request: SiteRequest,
  uid: number,
  options: PageUrlOptions = {},
): Work<string | undefined> {
  return (yield* pageTarget(request, uid, options))?.url
})

/** As {@link pageUrl}, with the page. */
export function* pageTarget(
  request: SiteRequest,
  uid: number,
  options: PageUrlOptions = {},
): Work<PageTarget | undefined> {
  const { records } = request
  const mounts = options.mounts
    ? yield* mountsAround(records, uid, options.mounts)
    : yield* defaultMounts(request, uid)
  const top = mounts[0]?.point ?? uid
  const site = (request.site.sites.length > 1 && (yield* siteOfPage(request, top))) || request.site
  const language = languageIn(site, options.language ?? request.language)
  if (language === undefined) return undefined
  const anyGroup = options.linkAccessRestrictedPages === true
  const page = yield* records.read('pages', uid, { language, anyGroup })
  if (page === undefined || !hasUrl(page)) return undefined

  if (page.l10n_parent && page._LOCALIZED_UID === undefined)
    return yield* translationTarget(request, page, options)
  if (page.doktype === PAGE_TYPE.shortcut) {
    const end = yield* wait(followShortcuts(records, page, { language, anyGroup }))
    return end && (yield* pageTarget(request, Number(end.uid), options))
  }
  const isRestricted = anyGroup && (yield* wait(records.page(uid, language))) === undefined
  if (page.doktype === PAGE_TYPE.external) {
    const url = externalUrlOf(page.url)
    return url === undefined ? undefined : { url, page, isExternal: true, isRestricted }
  }
  const mount = isMountPoint(page) ? yield* wait(mountOf(records, page)) : undefined
  if (mount?.isOverlay && canEnter(mounts, mount)) {
    return yield* pageTarget(request, mount.mounted, { ...options, mounts: [...mounts, mount] })
  }

  const slug =
    mounts.length === 0
      ? toText(page.slug)
      : yield* wait(mountedPath(records, page, mounts, { language, anyGroup }))
  if (slug === undefined) return yield* pageTarget(request, uid, { ...options, mounts: [] })
  if ((yield* siteOfPage(request, top)) !== site) return undefined
  const base = linkBase(request, site, language, options.absolute === true)
  const fragment = options.section ? `#${options.section}` : ''
  if (!options.parameters && !site.configuration?.values.routeEnhancers) {
    return { url: base + encodePath(slug, slug) + fragment, page, isExternal: false, isRestricted }
  }
  const query = queryOf(options.parameters ?? '')
  const path = site.configuration?.values.routeEnhancers
    ? yield* wait(enhancePath(request, enhancersOf(site, language), { uid, path: slug, query }))
    : slug
  const url = base + encodePath(path, slug) + writeQuery(query) + fragment
  return { url, page, isExternal: false, isRestricted }
}

/** A link to a translation's own uid leads to its original, by default in that language. */
function* translationTarget(
  request: SiteRequest,
  translation: Row,
  options: PageUrlOptions,
): Work<PageTarget | undefined> {
  const anyGroup = options.linkAccessRestrictedPages === true
  const original = yield* request.records.read('pages', Number(translation.l10n_parent), {
    overlay: false,
    anyGroup,
  })
  if (original === undefined || original.l10n_parent) return undefined
  const language = options.language ?? Number(translation.sys_language_uid)
  return yield* pageTarget(request, Number(original.uid), { ...options, language })
}

function languageIn(site: SiteEnvironment, wanted: SiteLanguage | number): SiteLanguage | undefined {
  const id = typeof wanted === 'number' ? wanted : wanted.languageId
  return site.languages.find(({ languageId }) => languageId === id)
}

/** Without its leading slashes, so that no slug can name another host. What enhancers add keeps its separators. */
function encodePath(path: string, slug: string): string {
  if (PLAIN_PATH.test(path)) return path.slice(1)
  const own = path.startsWith(slug) ? slug : ''
  const added = rawUrlEncode(path.slice(own.length)).replace(/%(?:2[1ABCF]|3[ABD]|40)/g, decodeURIComponent)
  return (own.split('/').map(rawUrlEncode).join('/') + added).replace(/^\/+/, '')
}

function queryOf(parameters: string): URLSearchParams {
  const query = new URLSearchParams()
  for (const [name, value] of new URLSearchParams(parameters)) {
    if (name.endsWith('[]')) query.append(name, value)
    else query.set(name, value)
  }
  if (query.get('type') === '0') query.delete('type')
  return query
}

function writeQuery(query: URLSearchParams): string {
  if (query.size === 0) return ''
  query.sort()
  const pairs = [...query].map(([name, value]) => `${rawUrlEncode(name)}=${rawUrlEncode(value)}`)
  return `?${pairs.join('&')}`
}
