import { isObject } from '../../../base/configuration/index.ts'
import { commaList, toBool, toText } from '../../../languages/php/index.ts'
import type { ConditionContext } from '../../../languages/typoscript/index.ts'
import type { Row, SiteLanguage } from '../contract/index.ts'
import { checkLanguage, checkLanguages } from '../setup/index.ts'
import { baseOf, type Fail } from './site-bases.ts'
import { listOf } from './yaml-files.ts'

/** The languages of a `config.yaml`, with the default one first. Disabled ones are among them. */
export function languagesOf(values: Row, context: ConditionContext, fail: Fail): SiteLanguage[] {
  const entries = listOf(values.languages)
  if (entries.length === 0) return checkLanguages()
  const languages = entries.map((entry, index) =>
    languageOf(entry, context, (path, problem) => fail(['languages', index, ...path], problem)),
  )
  for (const [index, { languageId }] of languages.entries()) {
    if (languages.findIndex((other) => other.languageId === languageId) === index) continue
    throw fail(['languages', index], `Two languages have the languageId ${languageId}. Change one.`)
  }
  languages.sort((a, b) => Math.sign(a.languageId) - Math.sign(b.languageId))
  if (languages[0]?.languageId === 0) return languages
  throw fail(['languages'], 'A site needs a default language, with the languageId 0.')
}

export function isEnabled({ configuration }: SiteLanguage): boolean {
  return toBool(configuration?.enabled ?? true)
}

function languageOf(entry: unknown, context: ConditionContext, fail: Fail): SiteLanguage {
  if (!isObject(entry)) throw fail([], 'A language needs a languageId, a locale and a base.')
  const { origin, path } = baseOf(entry, context, fail)
  const text = (key: string): string | undefined => toText(entry[key]).trim() || undefined
  // A list of locales names the spellings that a PHP server might know.
  const [locale = ''] = commaList(text('locale'))
  const language = checkLanguage(
    {
      languageId: Number(entry.languageId),
      locale: /^(?:C|POSIX)(?:\.|$)/.test(locale) ? 'en' : locale,
      base: path,
      title: text('title'),
      hreflang: text('hreflang'),
      fallbackType: text('fallbackType'),
      fallbacks: commaList([entry.fallbacks].flat().map(toText).join()).map(Number),
    },
    (problem) => fail([], `This language ${problem}.`),
  )
  return { ...language, origin, configuration: entry }
}
