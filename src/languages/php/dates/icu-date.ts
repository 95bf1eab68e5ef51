import { intlFormat, intlPart } from './intl-formats.ts'
import { localWeekday, localWeekOf, weekOfMonth } from './local-weeks.ts'
import { formatOffset, inZone, pad, type ZonedTime } from './zoned-time.ts'

type Options = Intl.DateTimeFormatOptions
/** Writes a letter of a pattern that is repeated `length` times. */
type Field = (time: ZonedTime, length: number, locale: string) => string

const LENGTHS = ['full', 'long', 'medium', 'short'] as const

const STYLES = new Map<string, Options>([
  ...LENGTHS.flatMap((style): [string, Options][] => [
    [style.toUpperCase(), { dateStyle: style, timeStyle: style }],
    [`${style.toUpperCase()}DATE`, { dateStyle: style }],
    [`${style.toUpperCase()}TIME`, { timeStyle: style }],
  ]),
  ['LONGDATE SHORTTIME', { dateStyle: 'long', timeStyle: 'short' }],
])

/** Intl has no names for quarters, so they are English in every locale. */
const QUARTERS = ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter']

const weekdayInDate = named('weekday', (weekday) => ({ weekday, day: 'numeric', month: 'long' }))
const weekdayAlone = named('weekday', (weekday) => ({ weekday }))

const FIELDS: Record<string, Field> = {
  G: named('era', (era) => ({ era })),
  y: ({ year }, length) => formatYear(year, length),
  Y: (time, length, locale) => formatYear(localWeekOf(time, locale).year, length),
  u: numeric(({ year }) => year),
  Q: quarter,
  q: quarter,
  // Many languages decline or abbreviate a name differently when it stands in a date.
  M: numericOrNamed(({ month }) => month, monthInDate),
  L: numericOrNamed(({ month }) => month, monthAlone),
  w: numeric((time, locale) => localWeekOf(time, locale).week),
  W: numeric(weekOfMonth),
  d: numeric(({ day }) => day),
  D: numeric(({ dayOfYear }) => dayOfYear + 1),
  F: numeric(({ day }) => Math.ceil(day / 7)),
  E: weekdayInDate,
  e: numericOrNamed(localWeekday, weekdayInDate),
  c: numericOrNamed(localWeekday, weekdayAlone),
  a: named('dayPeriod', () => ({ hour: 'numeric', hour12: true })),
  B: named('dayPeriod', (dayPeriod) => ({ dayPeriod })),
  h: numeric(({ hour }) => hour % 12 || 12),
  H: numeric(({ hour }) => hour),
  k: numeric(({ hour }) => hour || 24),
  K: numeric(({ hour }) => hour % 12),
  m: numeric(({ minute }) => minute),
  s: numeric(({ second }) => second),
  S: numeric(() => 0),
  A: numeric(({ hour, minute, second }) => (hour * 3600 + minute * 60 + second) * 1000),
  z: zoneName('short', 'long'),
  O: zoneName('shortOffset', 'longOffset'),
  v: zoneName('shortGeneric', 'longGeneric'),
  V: ({ timeZone }) => timeZone,
  x: isoOffset,
  X: (time, length) => (time.offset === 0 ? 'Z' : isoOffset(time, length)),
  Z: (time, length, locale) =>
    length < 4 ? formatOffset(time.offset) : formatField(length === 4 ? 'OOOO' : 'XXX', time, locale),
}

/** Formats by an ICU pattern such as `EEEE, d MMMM y`, or by a style: `FULL`, `LONGDATE`, `SHORTTIME` and their kin. */
export function formatIcuDate(pattern: string, timestamp: number, locale = 'en', timeZone = 'UTC'): string {
  const time = inZone(timestamp, timeZone)
  const style = STYLES.get(pattern)
  if (style) return formatStyle(timestamp, locale, { ...style, timeZone })
  return pattern.replace(/''|'((?:[^']|'')*)'?|([a-zA-Z])\2*/g, (token, quoted?: string) => {
    if (token === "''") return "'"
    return quoted?.replaceAll("''", "'") ?? formatField(token, time, locale)
  })
}

function formatStyle(timestamp: number, locale: string, options: Options): string {
  // Joined from parts, because V8's format() swaps ICU's narrow no-break space for a plain one.
  const parts = intlFormat(locale, options).formatToParts(timestamp * 1000)
  // Newer versions swap it in the parts too. In English it stands before AM and PM.
  const wasNarrow = (value: string, index: number): boolean =>
    value === ' ' && parts[index + 1]?.type === 'dayPeriod' && /^en\b/.test(locale)
  return parts.map(({ value }, index) => (wasNarrow(value, index) ? '\u202f' : value)).join('')
}

function formatField(letters: string, time: ZonedTime, locale: string): string {
  return FIELDS[letters.charAt(0)]?.(time, letters.length, locale) ?? ''
}

function numeric(read: (time: ZonedTime, locale: string) => number): Field {
  return (time, length, locale) => pad(read(time, locale), length)
}

function numericOrNamed(read: (time: ZonedTime, locale: string) => number, name: Field): Field {
  return (time, length, locale) => (length < 3 ? numeric(read) : name)(time, length, locale)
}

function widthOf(length: number): 'short' | 'long' | 'narrow' {
  if (length === 4) return 'long'
  return length === 5 ? 'narrow' : 'short'
}

function named(
  part: Intl.DateTimeFormatPartTypes,
  options: (width: ReturnType<typeof widthOf>) => Options,
): Field {
  return ({ timestamp, timeZone }, length, locale) =>
    intlPart(timestamp, part, locale, { ...options(widthOf(length)), timeZone })
}

function monthAlone({ timestamp, timeZone }: ZonedTime, length: number, locale: string): string {
  return intlFormat(locale, { month: widthOf(length), timeZone }).format(timestamp * 1000)
}

function monthInDate(time: ZonedTime, length: number, locale: string): string {
  const name = named('month', (month) => ({ month, day: 'numeric' }))(time, length, locale)
  return /^\d+$/.test(name) ? monthAlone(time, length, locale) : name
}

function zoneName(short: Options['timeZoneName'], long: Options['timeZoneName']): Field {
  return named('timeZoneName', (width) => ({ timeZoneName: width === 'long' ? long : short }))
}

function formatYear(year: number, length: number): string {
  return pad(length === 2 ? year % 100 : year, length)
}

function quarter({ month }: ZonedTime, length: number): string {
  const number = Math.ceil(month / 3)
  if (length === 4) return QUARTERS[number - 1] ?? ''
  return length === 3 ? `Q${number}` : pad(number, length === 2 ? 2 : 1)
}

function isoOffset({ offset }: ZonedTime, length: number): string {
  if (length === 1) return formatOffset(offset).replace(/00$/, '')
  return formatOffset(offset, length % 2 === 1 ? ':' : '')
}
