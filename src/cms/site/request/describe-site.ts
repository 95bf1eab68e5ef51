import { toText } from '../../../languages/php/index.ts'
import { languageBase, type Row, type SiteLanguage, type SiteRequest } from '../contract/index.ts'
import { Locale } from './locale.ts'

type Request = Pick<SiteRequest, 'site' | 'url'>

/** The site as getText's `site:` reads it. */
export function describeSite(request: Request): Row {
  const { origin = request.url.origin, base, rootPageId, languages, options, configuration } = request.site
  return {
    ...(configuration ? { ...configuration.values, identifier: configuration.identifier } : options.settings),
    settings: options.settings,
    websiteTitle: options.websiteTitle,
    rootPageId,
    base: origin + base,
    languages: languages.map((language) => describeLanguage(language, request)),
  }
}

/** A language as `siteLanguage:` and conditions read it, with the project's own keys. */
export function describeLanguage(language: SiteLanguage, { url, site }: Request): Row {
  const { configuration: written, origin: _, ...checked } = language
  const { languageCode } = new Locale(language.locale)
  const { origin = url.origin, path } = languageBase(site, language)
  const locale = language.locale.replaceAll('-', '_')
  const labelKey = written ? locale : languageCode
  const flag = toText(written?.flag)
  return {
    twoLetterIsoCode: languageCode,
    typo3Language: labelKey === 'en' ? 'default' : labelKey,
    ...written,
    ...checked,
    navigationTitle: toText(written?.navigationTitle) || language.title,
    websiteTitle: written ? toText(written.websiteTitle) : site.options.websiteTitle,
    flagIdentifier: flag && `flags-${flag === 'global' ? 'multiple' : flag}`,
    fallbackLanguageIds: language.fallbacks,
    enabled: site.languages.includes(language),
    locale: `${locale}.UTF-8`,
    base: origin + path,
  }
}
