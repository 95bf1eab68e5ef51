import { languageBase, type SiteEnvironment, type SiteLanguage } from '../contract/index.ts'
import { isEnabled } from './site-languages.ts'

/** The site and language that a URL belongs to. */
export interface Match {
  readonly site: SiteEnvironment
  readonly language: SiteLanguage
  /** With the origin that the base names. */
  readonly url: URL
  /** False below a site's base but outside all of its languages, as `/` is when they all have a prefix. */
  readonly isInLanguage: boolean
}

interface Entrance extends Omit<Match, 'url'> {
  readonly origin: URL | undefined
  readonly path: string
}

/** Finds the longest base that a URL starts with. */
export class SiteMatcher {
  readonly #entrances: readonly Entrance[]

  constructor(sites: readonly SiteEnvironment[]) {
    const rank = ({ origin, isInLanguage }: Entrance): number =>
      (origin ? 4 : 0) + (origin?.port ? 2 : 0) + (isInLanguage ? 1 : 0)
    this.#entrances = sites
      .flatMap(entrancesOf)
      .sort((a, b) => b.path.length - a.path.length || rank(b) - rank(a))
  }

  /** The hosts that bases name. It is empty if some site takes any host. */
  get hosts(): string[] {
    const origins = this.#entrances.map(({ origin }) => origin)
    return origins.includes(undefined) ? [] : [...new Set(origins.map((origin) => String(origin?.hostname)))]
  }

  match(url: URL): Match | undefined {
    const path = `${url.pathname}/`
    const entrance = this.#entrances.find((one) => path.startsWith(one.path) && takesHost(one, url))
    if (entrance === undefined) return undefined
    const { site, origin, isInLanguage } = entrance
    const fixed = origin === undefined ? url : new URL(origin.origin + url.pathname + url.search)
    if (site.configuration === undefined || !url.searchParams.has('id')) {
      return { site, language: entrance.language, url: fixed, isInLanguage }
    }
    const wanted = url.searchParams.get('L')
    const language =
      site.languages.find(({ languageId }) => String(languageId) === wanted) ?? entrance.language
    return { site, language, url: fixed, isInLanguage: true }
  }
}

function entrancesOf(site: SiteEnvironment): Entrance[] {
  const entrance = (
    language: SiteLanguage,
    origin: string | undefined,
    path: string,
  ): Omit<Entrance, 'isInLanguage'> => ({
    site,
    language,
    origin: origin === undefined ? undefined : new URL(origin),
    path,
  })
  const languages = site.languages.filter(isEnabled)
  const inLanguages = languages.map((language) => {
    const { origin, path } = languageBase(site, language)
    return { ...entrance(language, origin, path), isInLanguage: true }
  })
  const [first] = languages
  if (site.configuration === undefined || first === undefined) return inLanguages
  return [...inLanguages, { ...entrance(first, site.origin, site.base), isInLanguage: false }]
}

/**
 * The scheme does not count, since a proxy may have ended TLS. A site made from options takes any host, and uses its own.
 */
function takesHost({ site, origin }: Entrance, url: URL): boolean {
  if (origin === undefined || site.configuration === undefined) return true
  return origin.hostname === url.hostname && (origin.port === '' || origin.port === url.port)
}
