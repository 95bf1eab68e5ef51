import { drive } from '../../../base/waiting/index.ts'
import { toInt } from '../../../languages/php/index.ts'
import {
  languageBase,
  type Row,
  type SiteEnvironment,
  type SiteLanguage,
  type SiteRequest,
} from '../contract/index.ts'
import { PAGE_TYPE } from '../records/index.ts'
import { matchRoute, type PathArguments } from './enhancers/match-route.ts'
import { type Reading, readingsOf } from './enhancers/page-types.ts'
import { type EnhancedRoute, enhancersOf } from './enhancers/read-enhancers.ts'
import { type Place, placesAlong, placesAt } from './find-places.ts'
import { mountOf, mountsAround, parseMounts } from './mounts.ts'
import { type OpenPlace, openPlace } from './open-place.ts'
import { type PageUrlOptions, pageTarget } from './page-url.ts'
import { siteOfPage } from './sites.ts'

/** What a URL leads to. */
export type Route =
  | ({
      readonly type: 'page'
      readonly typeNum: number
      readonly given: PathArguments | undefined
    } & OpenPlace)
  | {
      readonly type: 'redirect'
      readonly location: string
      readonly status: 303 | 307
      readonly given?: PathArguments | undefined
    }
  /**
   * `hasPage`: there is a page at this URL, which another visitor might get. `isForbidden`: only the visitor's groups
   * keep them from it.
   */
  | { readonly type: 'notFound'; readonly hasPage?: boolean; readonly isForbidden?: boolean }

/** A place, with what the path says beside it. */
interface Candidate extends Place {
  /** Of the page that it shows. */
  readonly uid: number
  readonly typeNum: number
  readonly given?: PathArguments
}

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
  const { routes, pageTypes } = enhancersOf(request.site, request.language)
  const readings = readingsOf(pageTypes, path)
  const exact: Candidate[] = []
  for (const reading of readings) {
    const found = await candidatesOf(request, reading, await placesAt(request, reading.path))
    const route = await firstRoute(request, found)
    if (route.type !== 'notFound') return route
    exact.push(...found)
  }
  // A page keeps its path from variables also while it is hidden.
  if (exact.length > 0) return firstRoute(request, exact)

  // A page that is yet to be made may take this path.
  request.page.addCacheTags('pages')
  const longer: Candidate[] = []
  for (const reading of readings) {
    longer.push(...(await candidatesOf(request, reading, await placesAlong(request, reading.path))))
  }
  const mounted = longer.filter(({ rest }) => rest === '')
  return mounted.length > 0 ? firstRoute(request, mounted) : enhancedRoute(request, longer, routes)
}

async function candidatesOf(request: SiteRequest, reading: Reading, places: Place[]): Promise<Candidate[]> {
  const candidates: Candidate[] = []
  for (const place of places) {
    const mount = await mountOf(request.records, place.page)
    const uid = mount?.isOverlay ? mount.mounted : toInt(place.page.uid)
    if (reading.pages?.has(uid) ?? true) candidates.push({ ...place, uid, typeNum: reading.typeNum })
  }
  return candidates
}

async function enhancedRoute(
  request: SiteRequest,
  candidates: readonly Candidate[],
  routes: readonly EnhancedRoute[],
): Promise<Route> {
  let hasPage = false
  for (const candidate of candidates) {
    for (const route of routes.filter(({ pages }) => pages?.has(candidate.uid) ?? true)) {
      // Another visitor might see the record that an alias names.
      hasPage ||= route.path.match(candidate.rest) !== undefined
      const given = await matchRoute(request, route, candidate.rest)
      const found = given && (await firstRoute(request, [{ ...candidate, given }]))
      if (found && (found.type !== 'notFound' || found.isForbidden)) return found
    }
  }
  return { type: 'notFound', hasPage }
}

/** Finds the page that `?id=` names, below the mount points in `MP`. A translation or another site's page redirects. */
export async function resolveId(request: SiteRequest, { id, MP }: Row): Promise<Route> {
  const { records } = request
  const uid = typeof id === 'string' && /^\d+$/.test(id) ? Number(id) : 0
  const page = await records.get('pages', uid, { includeHidden: true, overlay: false })
  if (page === undefined) return NOT_FOUND
  const named = await parseMounts(records, typeof MP === 'string' ? MP : '')
  const mounts = await drive(mountsAround(records, uid, named))
  if (page.l10n_parent || (await drive(siteOfPage(request, mounts[0]?.point ?? uid))) !== request.site) {
    return (await redirectTo(request, uid, { mounts })) ?? NOT_FOUND
  }
  return firstRoute(request, [{ page, mounts, uid, rest: '', typeNum: 0 }])
}

async function firstRoute(request: SiteRequest, places: readonly Candidate[]): Promise<Route> {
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
    const { typeNum, given } = place
    if (page.doktype !== PAGE_TYPE.shortcut && page.doktype !== PAGE_TYPE.external) {
      return { type: 'page', ...open, typeNum, given }
    }
    const query = new URLSearchParams({ type: String(typeNum) })
    for (const { name, value } of given?.values ?? []) query.set(name, value)
    const redirect = await redirectTo(request, toInt(page.uid), { mounts, parameters: query.toString() })
    if (redirect) return { ...redirect, given }
  }
  return { type: 'notFound', hasPage: places.length > 0, ...(isForbidden && { isForbidden }) }
}

async function redirectTo(
  request: SiteRequest,
  uid: number,
  to: PageUrlOptions,
): Promise<Extract<Route, { type: 'redirect' }> | undefined> {
  const target = await drive(pageTarget(request, uid, to))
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
