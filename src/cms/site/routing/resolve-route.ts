import { toInt } from '../../../languages/php/index.ts'
import {
  languageBase,
  type Row,
  type SiteEnvironment,
  type SiteLanguage,
  type SiteRequest,
} from '../contract/index.ts'
import { PAGE_TYPE } from '../records/index.ts'
import { type Place, placesAlong, placesAt } from './find-places.ts'
import { mountsAround, parseMounts } from './mounts.ts'
import { type OpenPlace, openPlace } from './open-place.ts'
import { type PageUrlOptions, pageTarget } from './page-url.ts'
import { siteOfPage } from './sites.ts'

/** What a URL leads to. */
export type Route =
  | ({ readonly type: 'page' } & OpenPlace)
  | { readonly type: 'redirect'; readonly location: string; readonly status: 303 | 307 }
  /**
   * `hasPage`: there is a page at this URL, which another visitor might get. `isForbidden`: only the visitor's groups
   * keep them from it.
   */
  | { readonly type: 'notFound'; readonly hasPage?: boolean; readonly isForbidden?: boolean }

const NOT_FOUND: Route = { type: 'notFound' }

/** The language with the longest base that a path starts with, or `undefined` for a path outside the site. */
export function languageOfPath(
  site: Pick<SiteEnvironment, 'base' | 'languages'>,
  pathname: string,
): SiteLanguage | undefined {
  return site.languages
    .filter(({ base }) => `${pathname}/`.startsWith(site.base + base.slice(1)))
    .sort((a, b) => b.base.length - a.base.length)[0]
}

/** Finds the page at the request's path, in the request's language. */
export async function resolveRoute(request: SiteRequest): Promise<Route> {
  const path = pathOf(request)
  if (path === undefined) return NOT_FOUND
  const exact = await placesAt(request, path)
  if (exact.length > 0) return firstRoute(request, exact)
  const places = await placesAlong(request, path)
  // A page that is yet to be made may take this path.
  request.page.addCacheTags('pages')
  return firstRoute(
    request,
    places.filter(({ rest }) => rest === ''),
  )
}

/** Finds the page that `?id=` names, below the mount points in `MP`. A translation or another site's page redirects. */
export async function resolveId(request: SiteRequest, { id, MP }: Row): Promise<Route> {
  const { records } = request
  const uid = typeof id === 'string' && /^\d+$/.test(id) ? Number(id) : 0
  const page = await records.get('pages', uid, { includeHidden: true, overlay: false })
  if (page === undefined) return NOT_FOUND
  const named = await parseMounts(records, typeof MP === 'string' ? MP : '')
  const mounts = await mountsAround(records, uid, named)
  if (page.l10n_parent || (await siteOfPage(request, mounts[0]?.point ?? uid)) !== request.site) {
    return (await redirectTo(request, uid, { mounts })) ?? NOT_FOUND
  }
  return firstRoute(request, [{ page, mounts, rest: '' }])
}

async function firstRoute(request: SiteRequest, places: readonly Place[]): Promise<Route> {
  const { records, site } = request
  let isForbidden = false
  for (const place of places) {
    const open = await openPlace(records, place)
    if (open === undefined) {
      isForbidden ||=
        site.configuration !== undefined && (await openPlace(records, place, true)) !== undefined
      continue
    }
    const { page, mounts } = open
    if (page.doktype !== PAGE_TYPE.shortcut && page.doktype !== PAGE_TYPE.external) {
      return { type: 'page', ...open }
    }
    const redirect = await redirectTo(request, toInt(page.uid), { mounts })
    if (redirect) return redirect
  }
  return { type: 'notFound', hasPage: places.length > 0, ...(isForbidden && { isForbidden }) }
}

async function redirectTo(request: SiteRequest, uid: number, to: PageUrlOptions): Promise<Route | undefined> {
  const target = await pageTarget(request, uid, to)
  return target && { type: 'redirect', location: asHeader(target.url), status: target.isExternal ? 303 : 307 }
}

/** What follows the language's base, decoded and without a slash at its end. */
function pathOf({ site, language, url }: SiteRequest): string | undefined {
  const base = languageBase(site, language).path
  if (!`${url.pathname}/`.startsWith(base)) return undefined
  try {
    const path = decodeURIComponent(url.pathname.slice(base.length).replace(/\/$/, ''))
    return path.includes('\0') ? undefined : path && `/${path}`
  } catch {
    // Broken percent escapes name no page.
    return undefined
  }
}

function asHeader(url: string): string {
  return url.replace(/[^!-~]+/g, encodeURIComponent)
}
