import { intlFormat, toLanguageTag } from './intl-formats.ts'
import { weekOf, type ZonedTime } from './zoned-time.ts'

type WeekInfo = { firstDay: number; minimalDays?: number }

/** Node 20 has a getter where later versions have a method, and those no longer tell `minimalDays`. */
type Locale = Intl.Locale & { weekInfo?: WeekInfo; getWeekInfo?(): WeekInfo }

/** The week of the year as the locale counts it, and the year that it belongs to. */
export function localWeekOf(time: ZonedTime, locale: string): { year: number; week: number } {
  const { firstDay, minimalDays } = weekRules(locale)
  return weekOf(time, firstDay, minimalDays)
}

/** The locale's first day of the week is 1. */
export function localWeekday({ weekday }: ZonedTime, locale: string): number {
  return ((weekday - weekRules(locale).firstDay + 7) % 7) + 1
}

/** Days before the month's first week are in week 0. */
export function weekOfMonth(time: ZonedTime, locale: string): number {
  const endOfWeek = time.day + 7 - localWeekday(time, locale)
  return Math.floor((endOfWeek - weekRules(locale).minimalDays) / 7) + 1
}

function weekRules(locale: string): Required<WeekInfo> {
  // For a malformed locale this throws an error with advice, where Intl.Locale's has none.
  intlFormat(locale, { timeZone: 'UTC' })
  const info: Locale = new Intl.Locale(toLanguageTag(locale))
  const rules = info.getWeekInfo?.() ?? info.weekInfo ?? { firstDay: 1 }
  return { firstDay: rules.firstDay % 7, minimalDays: rules.minimalDays ?? (rules.firstDay === 1 ? 4 : 1) }
}
