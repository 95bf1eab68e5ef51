import type { SiteLanguage } from '../../contract/index.ts'
import type { AspectReader, Mapper } from './aspect.ts'
import type { Setting } from './setting.ts'

/** Each value may become a page in the cache. */
const MOST_VALUES = 1000

export const StaticValueMapper: AspectReader = (setting, { language }) => {
  const map = (localeEntry(setting, language) ?? setting).at('map')
  if (!map.isSet) throw map.invalid('is missing. List the words and their values, as in "january: 1"')
  return mapperOf(map.entries().map(([word, value]) => [word, value.text()]))
}

export const StaticRangeMapper: AspectReader = (setting) => {
  const [start, end] = [setting.at('start').text(), setting.at('end').text()]
  const isLetters = [start, end].every((bound) => /^[a-z]$/i.test(bound))
  if (!isLetters && ![start, end].every((bound) => /^-?\d+$/.test(bound))) {
    throw setting.invalid(`goes from "${start}" to "${end}". Give two whole numbers or two letters`)
  }
  const bounds = [start, end].map((bound) => (isLetters ? bound.charCodeAt(0) : Number(bound)))
  const lowest = Math.min(...bounds)
  const length = Math.max(...bounds) - lowest + 1
  if (length > MOST_VALUES) throw setting.invalid(`has ${length} values. A range may have ${MOST_VALUES}`)
  const width = /^0\d/.test(start) ? start.length : 0
  const spell = (at: number): string =>
    isLetters ? String.fromCharCode(at) : String(at).padStart(width, '0')
  return mapperOf(Array.from({ length }, (_, index) => [spell(lowest + index), spell(lowest + index)]))
}

export const LocaleModifier: AspectReader = (setting, { language }) =>
  (localeEntry(setting, language)?.at('value') ?? setting.at('default')).text()

function mapperOf(pairs: readonly (readonly [word: string, value: string])[]): Mapper {
  const values = new Map(pairs)
  const words = new Map(pairs.toReversed().map(([word, value]) => [value, word]))
  return {
    words: [...values.keys()],
    toWord: (value) => words.get(value),
    toValue(word) {
      const value = values.get(word)
      return value === undefined ? undefined : { value }
    },
  }
}

/** The first entry of `localeMap` for the language. Its pattern may be written for `de_DE.UTF-8` or for `de-DE`. */
function localeEntry(setting: Setting, { locale }: SiteLanguage): Setting | undefined {
  const spellings = [locale, `${locale.replaceAll('-', '_')}.UTF-8`]
  return setting
    .at('localeMap')
    .list()
    .find((entry) => {
      const pattern = new RegExp(`^(?:${entry.at('locale').pattern().source})`, 'iu')
      return spellings.some((spelling) => pattern.test(spelling))
    })
}
