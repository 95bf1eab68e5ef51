import { ConfigurationError, rejectUnknownOptions } from '../../../base/errors/index.ts'
import type { SiteLanguage } from '../contract/index.ts'

/** A language as `createSite` takes it. `locale` may be written as `de-DE` or `de_DE.UTF-8`. */
export type LanguageOptions = Pick<SiteLanguage, 'languageId' | 'locale'> & Partial<SiteLanguage>

const OPTIONS = ['languageId', 'locale', 'title', 'base', 'hreflang', 'fallbackType', 'fallbacks']
const FALLBACK_TYPES = ['strict', 'fallback', 'free']

export function checkLanguages(
  given: readonly LanguageOptions[] = [{ languageId: 0, locale: 'en-US', title: 'English' }],
): SiteLanguage[] {
  if (!Array.isArray(given)) throw invalid('must be a list')
  const languages = given
    .map((options) => checkLanguage(options, invalid))
    .sort((a, b) => Math.sign(a.languageId) - Math.sign(b.languageId))
  if (languages[0]?.languageId !== 0) throw invalid('needs a default language, with the languageId 0')
  for (const key of ['languageId', 'base'] as const) {
    const values = new Set(languages.map((language) => language[key]))
    if (values.size < languages.length) throw invalid(`has two languages with the same ${key}`)
  }
  return languages
}

/** A language as a file may give it. */
interface Unchecked {
  readonly languageId: number
  readonly locale: string
  readonly title?: string | undefined
  readonly base?: string | undefined
  readonly hreflang?: string | undefined
  readonly fallbackType?: string | undefined
  readonly fallbacks?: readonly number[] | undefined
}

/** `invalid` makes the error for a problem such as "has the locale …". */
export function checkLanguage(options: Unchecked, invalid: (problem: string) => Error): SiteLanguage {
  rejectUnknownOptions('A language', options, OPTIONS)
  const { languageId, fallbackType = 'strict', fallbacks = [] } = options
  if (!Number.isInteger(languageId) || languageId < 0)
    throw invalid(`has the languageId ${languageId}. Count from 0`)
  if (!FALLBACK_TYPES.includes(fallbackType)) {
    throw invalid(`has the fallbackType "${fallbackType}". Use one of ${FALLBACK_TYPES.join(', ')}`)
  }
  const { baseName: locale, language } = parseLocale(options.locale, invalid)
  const path = options.base ?? (languageId === 0 ? '/' : language)
  if (path.includes('//')) throw invalid(`has the base "${path}". Give a path, such as "/${language}/"`)
  return {
    languageId,
    locale,
    title: options.title ?? new Intl.DisplayNames('en', { type: 'language' }).of(language) ?? locale,
    hreflang: options.hreflang ?? locale,
    // Encoded, as the paths of requests are.
    base: new URL(`/${path}/`.replace(/\/+/g, '/'), 'http://localhost').pathname,
    fallbackType: fallbackType as SiteLanguage['fallbackType'],
    fallbacks,
  }
}

function parseLocale(locale: string, invalid: (problem: string) => Error): Intl.Locale {
  try {
    return new Intl.Locale(locale.replace(/[.@].*/, '').replaceAll('_', '-'))
  } catch {
    throw invalid(`has the locale "${locale}". Write it as "de-DE"`)
  }
}

function invalid(problem: string): Error {
  return new ConfigurationError(5121, `The option "languages" ${problem}.`, { option: 'languages' })
}
