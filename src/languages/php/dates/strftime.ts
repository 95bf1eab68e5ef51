import { date } from './date.ts'
import { formatIcuDate } from './icu-date.ts'
import { inZone, pad, weekOf, type ZonedTime } from './zoned-time.ts'

type Conversion = (time: ZonedTime, locale: string) => string

function asDate(pattern: string): Conversion {
  return ({ timestamp, timeZone }) => date(pattern, timestamp, timeZone)
}

function asIcu(pattern: string): Conversion {
  return ({ timestamp, timeZone }, locale) => formatIcuDate(pattern, timestamp, locale, timeZone)
}

/** Week 1 starts on the year's first such weekday. */
function weekStartingOn(firstDay: number): Conversion {
  return ({ dayOfYear, weekday }) => pad(Math.floor((dayOfYear + 7 - ((weekday - firstDay + 7) % 7)) / 7))
}

const CONVERSIONS: Record<string, Conversion> = {
  a: asIcu('EEE'),
  A: asIcu('EEEE'),
  d: asDate('d'),
  e: ({ day }) => `${day}`.padStart(2),
  j: ({ dayOfYear }) => pad(dayOfYear + 1, 3),
  u: asDate('N'),
  w: asDate('w'),
  U: weekStartingOn(0),
  V: asDate('W'),
  W: weekStartingOn(1),
  b: asIcu('MMM'),
  B: asIcu('MMMM'),
  h: asIcu('MMM'),
  m: asDate('m'),
  C: ({ year }) => pad(Math.floor(year / 100)),
  g: (time) => pad(weekOf(time).year % 100),
  G: asDate('o'),
  y: asDate('y'),
  Y: asDate('Y'),
  H: asDate('H'),
  k: ({ hour }) => `${hour}`.padStart(2),
  I: asDate('h'),
  l: ({ hour }) => `${hour % 12 || 12}`.padStart(2),
  M: asDate('i'),
  p: asDate('A'),
  P: asDate('a'),
  r: asDate('h:i:s A'),
  R: asDate('H:i'),
  S: asDate('s'),
  T: asDate('H:i:s'),
  X: asIcu('MEDIUMTIME'),
  z: asDate('O'),
  Z: asDate('T'),
  c: asIcu('LONGDATE SHORTTIME'),
  D: asDate('m/d/Y'),
  F: asDate('Y-m-d'),
  s: asDate('U'),
  x: asIcu('SHORTDATE'),
  n: () => '\n',
  t: () => '\t',
  '%': () => '%',
}

/** `strftime` as TYPO3 emulates it. `%-d` drops the padding, `%_d` pads with spaces, and an unknown code stays. */
export function strftime(pattern: string, timestamp: number, locale = 'en', timeZone = 'UTC'): string {
  const time = inZone(timestamp, timeZone)
  return pattern.replace(/%([-_#]?)([a-z%])/gi, (code, flag: string, letter: string) => {
    const text = CONVERSIONS[letter]?.(time, locale) ?? code
    if (flag === '') return text
    return text.replace(/^[0 ]+(?=\d)/, (padding) => (flag === '_' ? ' '.repeat(padding.length) : ''))
  })
}
