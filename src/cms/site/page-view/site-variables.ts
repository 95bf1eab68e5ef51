import { languageBase, type Row, type SiteLanguage, type SiteRequest } from '../contract/index.ts'
import { RIGHT_TO_LEFT } from '../page/index.ts'
import { describeLanguage } from '../request/index.ts'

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

/** A locale as templates read it: `{language.locale}` or `{language.locale.languageCode}`. */
class Locale {
  readonly name: string
  readonly languageCode: string
  readonly countryCode: string | null
  readonly languageScriptCode: string | null
  readonly rightToLeftLanguageDirection: boolean

  constructor(name: string) {
    const { language, region = null, script = null } = new Intl.Locale(name)
    this.name = name
    this.languageCode = language
    this.countryCode = region
    this.languageScriptCode = script
    this.rightToLeftLanguageDirection = RIGHT_TO_LEFT.test(name)
  }

  toString(): string {
    return this.name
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
    ...languageValues(request, language),
    locale: new Locale(language.locale),
    base: new Base(origin, path),
  }
}

/** A language as plain values: what the `site-language` processor gives. */
export function languageValues(request: SiteRequest, language: SiteLanguage): Row {
  const { origin = '', path } = languageBase(request.site, language)
  return {
    ...describeLanguage(language, request),
    base: origin + path,
    fallbackLanguageIds: language.fallbacks,
    enabled: request.site.languages.includes(language),
  }
}
