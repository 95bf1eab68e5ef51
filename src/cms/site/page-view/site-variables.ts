import { isPlainObject, toText } from '../../../languages/php/index.ts'
import { languageBase, type Row, type SiteLanguage, type SiteRequest } from '../contract/index.ts'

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
    this.rightToLeftLanguageDirection = ['ar', 'dv', 'fa', 'he', 'ps', 'ur', 'yi'].includes(language)
  }

  toString(): string {
    return this.name
  }
}

/** `{site}`. */
export function siteVariable(request: SiteRequest): Row {
  const { origin, base, rootPageId, languages, configuration, options } = request.site
  const { settings = {}, websiteTitle = '' } = options
  const values = configuration?.values ?? { rootPageId, base: (origin ?? '') + base, websiteTitle, settings }
  const byId = new Map(
    languages.map((language) => [language.languageId, languageVariable(request, language)]),
  )
  return {
    identifier: configuration?.identifier ?? '',
    rootPageId,
    base: new Base(origin, base),
    configuration: values,
    settings: isPlainObject(values.settings) ? values.settings : {},
    sets: values.dependencies ?? [],
    languages: byId,
    allLanguages: byId,
    defaultLanguage: byId.get(0),
  }
}

/** `{language}`. */
export function languageVariable({ site }: SiteRequest, language: SiteLanguage): Row {
  const { languageId, title, hreflang, fallbackType, fallbacks, configuration = {} } = language
  const { origin, path } = languageBase(site, language)
  return {
    languageId,
    title,
    navigationTitle: toText(configuration.navigationTitle) || title,
    websiteTitle: toText(configuration.websiteTitle),
    locale: new Locale(language.locale),
    base: new Base(origin, path),
    hreflang,
    typo3Language: language.locale === 'en' ? 'default' : language.locale.replaceAll('-', '_'),
    flagIdentifier: configuration.flag ? `flags-${configuration.flag}` : '',
    fallbackType,
    fallbackLanguageIds: fallbacks,
    enabled: true,
  }
}

/** The language as plain values, with the project's own keys: what the `site-language` processor gives. */
export function languageValues(request: SiteRequest): Row {
  const { language } = request
  const variable = languageVariable(request, language)
  const locale = language.configuration?.locale ?? `${language.locale.replaceAll('-', '_')}.UTF-8`
  return { ...language.configuration, ...variable, locale, base: toText(variable.base) }
}
