import type { Work } from '../../../base/waiting/index.ts'
import { languageBase, type SiteEnvironment, type SiteLanguage, type SiteRequest } from '../contract/index.ts'

/** The site whose root is nearest above a page. */
export function* siteOfPage({ site, records }: SiteRequest, uid: number): Work<SiteEnvironment | undefined> {
  for (const above of yield* records.uidsUpFrom(uid)) {
    const found = above === site.rootPageId ? site : site.sites.find((one) => one.rootPageId === above)
    if (found) return found
  }
  return undefined
}

/** What a link to a language starts with. It has a host where it leaves the request's site or host. */
export function linkBase(
  request: SiteRequest,
  site: SiteEnvironment,
  language: SiteLanguage,
  isAbsolute: boolean,
): string {
  const { origin, path } = languageBase(site, language)
  const here = languageBase(request.site, request.language).origin ?? request.url.origin
  const leaves = origin !== undefined && (site !== request.site || origin !== here)
  if (leaves) return origin + path
  return isAbsolute ? request.url.origin + path : path
}
