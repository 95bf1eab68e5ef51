import { languageBase, type Row, type SiteLanguage, type SiteRequest } from '../contract/index.ts'
import { describeLanguage, Locale } from '../request/index.ts'

/** A base as templates read it: `{site.base}` or `{site.base.host}`. */
class Base {
  readonly scheme: string
  readonly host: string
  readonly port: number | null
  readonly authority: string
  readonly path: string
  readonly #text: string

  constructor(origin: string | undefined, path: string) {
    const url = origin === undefined ? undefined : new URL(origin)
    this.scheme = url?.protocol.slice(0, -1) ?? ''
    this.host = url?.hostname ?? ''
    this.port = url?.port ? Number(url.port) : null
    this.authority = url?.host ?? ''
    this.path = path
    this.#text = (origin ?? '') + path
  }

  toString(): string {
    return this.#text
  }
}

/** `{site}`. */
export function siteVariable(request: SiteRequest): Row {
  const { origin, base, rootPageId, languages, allLanguages, configuration, options } = request.site
  const { settings = {}, websiteTitle = '' } = options
  const values = configuration?.values ?? { rootPageId, base: (origin ?? '') + base, websiteTitle, settings }
  const byId = (list: readonly SiteLanguage[]): Map<number, Row> =>
    new Map(list.map((language) => [language.languageId, languageVariable(request, language)]))
  const enabled = byId(languages)
  return {
    identifier: configuration?.identifier ?? '',
    rootPageId,
    base: new Base(origin, base),
    configuration: values,
    settings,
    sets: values.dependencies ?? [],
    languages: enabled,
    allLanguages: allLanguages.length === languages.length ? enabled : byId(allLanguages),
    defaultLanguage: enabled.get(0),
  }
}

/** `{language}`. */
export function languageVariable(request: SiteRequest, language: SiteLanguage): Row {
  const { origin, path } = languageBase(request.site, language)
  return {
    ...describeLanguage(language, request),
    locale: new Locale(language.locale),
    base: new Base(origin, path),
  }
}

/** A language as plain values: what the `site-language` processor gives. */
export function languageValues(request: SiteRequest, language: SiteLanguage): Row {
  const { origin = '', path } = languageBase(request.site, language)
  return { ...describeLanguage(language, request), base: origin + path }
}
