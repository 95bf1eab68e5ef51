import { hash } from 'node:crypto'
import { inspect } from 'node:util'
import { rawUrlEncode } from '../../../languages/php/index.ts'
import type { SiteEnvironment, SiteRequest } from '../contract/index.ts'

const MAX_ORIGINS = 16

function digestOf(value: unknown): string {
  return hash('sha256', JSON.stringify(value), 'base64url')
}

/** A key for something that depends on `parts`, beside the site, the language and the visitor's groups. */
export function keyOf(kind: string, request: SiteRequest, parts: readonly unknown[]): string {
  const { site, url, language, groups } = request
  const siteDigest = site.shared(keyOf, () =>
    digestOf([site.rootPageId, site.base, site.languages, ...configurationsOf(site)]),
  )
  return `pagewright-site:${kind}:${digestOf([siteDigest, url.origin, language.languageId, groups, parts])}`
}

/** Names what decides a path's route beside the records: the roots of the other sites, and the route enhancers. */
export function routingDigest(site: SiteEnvironment): string {
  return site.shared(routingDigest, () =>
    digestOf(site.sites.map((one) => [one.rootPageId, one.configuration?.values.routeEnhancers])),
  )
}

/** Names what a release may change beside the files of templates and labels: TypoScript and the site's options. */
export function revisionOf(site: SiteEnvironment, typoScriptRevision: string): string {
  const optionsDigest = site.shared(revisionOf, () => {
    const { settings, websiteTitle, storages, fluid, features, timeZone = machineZone() } = site.options
    const options = [settings, websiteTitle, storages, fluid, timeZone, site.extensions, features]
    const text = inspect(options, {
      depth: 10,
      sorted: true,
      maxArrayLength: null,
      maxStringLength: null,
      breakLength: Infinity,
    })
    // Machines that have the same release in different folders share their entries.
    return digestOf(text.replaceAll(site.root, '')).slice(0, 12)
  })
  return typoScriptRevision + optionsDigest
}

/** The visitor chooses the host and the spelling of the path, so only a few hosts and two spellings are cached. */
export function isCacheableUrl({ site, url }: SiteRequest): boolean {
  const origins = site.shared(isCacheableUrl, () => new Set<string>())
  if (origins.size < MAX_ORIGINS) origins.add(url.origin)
  return origins.has(url.origin) && isPlainlySpelled(url.pathname)
}

/** As a browser encodes what is typed, or as the site's own links do. They differ for `,` and `@`. */
function isPlainlySpelled(path: string): boolean {
  try {
    const decoded = decodeURIComponent(path)
    return encodeURI(decoded) === path || decoded.split('/').map(rawUrlEncode).join('/') === path
  } catch {
    return false
  }
}

/** A page's links depend on the other sites too. */
function configurationsOf({ sites }: SiteEnvironment): unknown[] {
  return sites.flatMap(({ configuration, origin }) => (configuration ? [origin, configuration.values] : []))
}

/** Its offsets in winter and summer. Its name would take the locale data that `site.timeZone` loads only on demand. */
function machineZone(): string {
  return [0, 6].map((month) => new Date(new Date().getFullYear(), month).getTimezoneOffset()).join()
}
