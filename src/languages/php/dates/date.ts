import { MONTHS, WEEKDAYS } from './english-names.ts'
import { intlPart } from './intl-formats.ts'
import {
  DAY,
  dayNumber,
  daysInMonth,
  formatOffset,
  inZone,
  offsetAt,
  pad,
  weekOf,
  type ZonedTime,
} from './zoned-time.ts'

const LETTERS: Record<string, (time: ZonedTime) => string | number> = {
  d: ({ day }) => pad(day),
  D: (time) => format('l', time).slice(0, 3),
  j: ({ day }) => day,
  l: ({ weekday }) => WEEKDAYS[weekday] ?? '',
  N: ({ weekday }) => weekday || 7,
  S: ({ day }) => (day > 10 && day < 14 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th')),
  w: ({ weekday }) => weekday,
  z: ({ dayOfYear }) => dayOfYear,
  W: (time) => pad(weekOf(time).week),
  F: ({ month }) => MONTHS[month - 1] ?? '',
  m: ({ month }) => pad(month),
  M: (time) => format('F', time).slice(0, 3),
  n: ({ month }) => month,
  t: ({ year, month }) => daysInMonth(year, month),
  L: ({ year }) => daysInMonth(year, 2) - 28,
  o: (time) => weekOf(time).year,
  X: ({ year }) => (year < 0 ? '' : '+') + pad(year, 4),
  x: ({ year }) => (year > 9999 ? '+' : '') + pad(year, 4),
  Y: ({ year }) => pad(year, 4),
  y: ({ year }) => pad(year % 100),
  a: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  A: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  B: ({ timestamp }) => pad(Math.floor(((((timestamp + 3600) % DAY) + DAY) % DAY) / 86.4), 3),
  g: ({ hour }) => hour % 12 || 12,
  G: ({ hour }) => hour,
  h: ({ hour }) => pad(hour % 12 || 12),
  H: ({ hour }) => pad(hour),
  i: ({ minute }) => pad(minute),
  s: ({ second }) => pad(second),
  u: () => '000000',
  v: () => '000',
  e: ({ timeZone }) => (timeZone === 'GMT' ? 'UTC' : timeZone),
  I: (time) => Number(isSummerTime(time)),
  O: ({ offset }) => formatOffset(offset),
  P: ({ offset }) => formatOffset(offset, ':'),
  p: ({ offset }) => (offset === 0 ? 'Z' : formatOffset(offset, ':')),
  T: abbreviateZone,
  Z: ({ offset }) => offset,
  c: (time) => format('Y-m-d\\TH:i:sP', time),
  r: (time) => format('D, d M Y H:i:s O', time),
  U: ({ timestamp }) => timestamp,
}

/** `date`, in English. With the time zone `GMT` it is `gmdate`. */
export function date(pattern: string, timestamp: number, timeZone = 'UTC'): string {
  return format(pattern, inZone(timestamp, timeZone))
}

function format(pattern: string, time: ZonedTime): string {
  return pattern.replace(
    /\\(.)|[a-z]/gis,
    (letter, escaped?: string) => escaped ?? `${LETTERS[letter]?.(time) ?? letter}`,
  )
}

function isSummerTime({ year, offset, timeZone }: ZonedTime): boolean {
  return [1, 7].some((month) => offset > offsetAt(dayNumber(year, month, 1) * DAY, timeZone))
}

/** ICU has an abbreviation such as CEST only in the locales where people know it. */
function abbreviateZone({ timestamp, timeZone, offset }: ZonedTime): string {
  if (timeZone === 'UTC' || timeZone === 'GMT') return timeZone
  for (const locale of ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA']) {
    const name = intlPart(timestamp, 'timeZoneName', locale, { timeZone, timeZoneName: 'short' })
    if (/^[A-Z]+$/.test(name)) return name
  }
  return formatOffset(offset).replace(/00$/, '')
}
