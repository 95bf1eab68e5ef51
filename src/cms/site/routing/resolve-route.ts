import type { Row, SiteEnvironment, SiteLanguage } from '../contract/index.ts'
import { PAGE_TYPE } from '../records/index.ts'
import { hasUrl, pageTarget, type RoutingContext } from './page-url.ts'

/** What a URL leads to. */
export type Route =
  | { readonly type: 'page'; readonly page: Row; readonly rootline: readonly Row[] }
  | { readonly type: 'redirect'; readonly location: string; readonly status: 303 | 307 }
  /** `hasPage`: there is a page with this slug, which another visitor might get. */
  | { readonly type: 'notFound'; readonly hasPage?: boolean }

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

/** Finds the page at the request's URL, in the request's language. */
export async function resolveRoute(request: RoutingContext): Promise<Route> {
  const { records, site } = request
  const slug = slugOf(request)
  if (slug === undefined) return NOT_FOUND
  const slugs = [slug, `${slug}/`]
  const uids = slug === '/' ? [site.rootPageId] : await records.pagesWithSlug(slugs)
  for (const uid of uids) {
    const page = await records.page(uid)
    // A translated page answers under its own slug only.
    if (page === undefined || (slug !== '/' && !slugs.includes(String(page.slug)))) continue
    const rootline = await records.rootline(uid)
    if (rootline[0]?.uid !== site.rootPageId) continue
    if (!hasUrl(page)) continue
    if (page.doktype !== PAGE_TYPE.shortcut && page.doktype !== PAGE_TYPE.external) {
      return { type: 'page', page, rootline }
    }
    const target = await pageTarget(request, uid)
    if (target)
      return { type: 'redirect', location: asHeader(target.url), status: target.isExternal ? 303 : 307 }
  }
  return { type: 'notFound', hasPage: uids.length > 0 }
}

function slugOf({ site, language, url }: RoutingContext): string | undefined {
  if (languageOfPath(site, url.pathname)?.languageId !== language.languageId) return undefined
  const path = url.pathname.slice(site.base.length + language.base.length - 1).replace(/\/$/, '')
  try {
    const slug = `/${decodeURIComponent(path)}`
    return slug.includes('\0') ? undefined : slug
  } catch {
    // Broken percent escapes name no page.
    return undefined
  }
}

function asHeader(url: string): string {
  return url.replace(/[^!-~]+/g, encodeURIComponent)
}
