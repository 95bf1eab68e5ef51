import { LRUCache } from 'lru-cache'
import { UsageError } from '../../../base/errors/index.ts'

// Making a format costs a hundred times as much as using it.
const formats = new LRUCache<string, Intl.DateTimeFormat>({ max: 500 })

/** A shared `Intl.DateTimeFormat`. The locale may be written as on POSIX: `de_DE.UTF-8`. */
export function intlFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options)
  const format = formats.get(key) ?? createFormat(locale, options)
  formats.set(key, format)
  return format
}

/** One part of a formatted moment, such as the name of its month. */
export function intlPart(
  timestamp: number,
  part: Intl.DateTimeFormatPartTypes,
  locale: string,
  options: Intl.DateTimeFormatOptions,
): string {
  const parts = intlFormat(locale, options).formatToParts(timestamp * 1000)
  return parts.find(({ type }) => type === part)?.value ?? ''
}

/** `de_DE.UTF-8` as `de-DE`. */
export function toLanguageTag(locale: string): string {
  const tag = locale.replace(/[.@].*/s, '').replaceAll('_', '-')
  return ['', 'C', 'POSIX', 'default'].includes(tag) ? 'en' : tag
}

function createFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  try {
    // English comes second so that an unknown language never falls back to that of the server.
    return new Intl.DateTimeFormat([toLanguageTag(locale), 'en'], { calendar: 'gregory', ...options })
  } catch {
    throw new UsageError(
      5400,
      `Dates cannot be written for the locale "${locale}" in the time zone "${options.timeZone}". Use names such as de-DE and Europe/Berlin.`,
      { locale, timeZone: options.timeZone },
    )
  }
}
