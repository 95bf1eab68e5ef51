import { MONTHS, WEEKDAYS } from './english-names.ts'
import { dayNumber, mondayOf } from './zoned-time.ts'

/** What a text says about a date. Whatever it leaves open is taken from the present. */
export type DateDescription = {
  year?: number
  month?: number
  day?: number
  secondOfDay?: number
  /** Words such as `today` mean midnight, unless a time is given too. */
  startsAtMidnight?: boolean
  offset?: number
  timeZone?: string
  /** `count` is 0 for this or the coming one, 1 for the next, -1 for the last. */
  weekday?: { day: number; count: number; inMonth: boolean }
  namesWeek?: boolean
  edgeOfMonth?: 'first' | 'last'
  shift: Record<Unit, number>
}

type Unit = 'months' | 'days' | 'weekdays' | 'seconds'
type Groups = Partial<Record<string, string>>
type Phrase = [pattern: RegExp, read: (groups: Groups, date: DateDescription) => void]

const UNITS: Record<string, [Unit, number]> = {
  second: ['seconds', 1],
  sec: ['seconds', 1],
  minute: ['seconds', 60],
  min: ['seconds', 60],
  hour: ['seconds', 3600],
  day: ['days', 1],
  weekday: ['weekdays', 1],
  week: ['days', 7],
  fortnight: ['days', 14],
  month: ['months', 1],
  year: ['months', 12],
}

const ORDINALS =
  'this first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(' ')
const COUNTS = new Map([
  ...ORDINALS.map((word, count) => [word, count] as const),
  ['next', 1],
  ['last', -1],
  ['previous', -1],
])

/** Hours ahead of UTC. */
const ZONES: Record<string, number> = {
  ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, jst: 9 },
  ...{ aest: 10, aedt: 11, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
}

const oneOf = (words: Iterable<string>): string => `(?:${[...words].join('|')})`
const namesOf = (names: readonly string[]): string[] => names.flatMap((name) => [name, name.slice(0, 3)])

const END = '(?![a-z])'
const YEAR = '(?<year>\\d{4})(?![\\d:])'
const MONTH = '(?<month>1[0-2]|0?\\d)'
const MONTH_NAME = `(?<month>${oneOf([...namesOf(MONTHS), 'sept'])})${END}`
const DAY = '(?<day>3[01]|[0-2]?\\d)(?![\\d:])(?:st|nd|rd|th)?'
const WEEKDAY = `(?<weekday>${oneOf([...namesOf(WEEKDAYS), 'tues', 'wednes', 'thur', 'thurs'])})s?${END}`
const COUNT = `(?<count>${oneOf(COUNTS.keys())})`
const UNIT = `(?<unit>${oneOf(Object.keys(UNITS))})s?${END}`
const MINUTES = '[:.](?<minute>[0-5]?\\d)(?:[:.](?<second>60|[0-5]?\\d)(?:\\.\\d+)?)?'

function phrase(source: string, read: Phrase[1]): Phrase {
  return [new RegExp(source, 'iy'), read]
}

/** The first phrase that matches wins, so longer notations come before those that they start with. */
const PHRASES: readonly Phrase[] = [
  phrase('@(?<seconds>-?\\d+)(?:\\.\\d+)?', ({ seconds }, date) => {
    Object.assign(date, { year: 1970, month: 1, day: 1, secondOfDay: 0, offset: 0 })
    date.shift.seconds += Number(seconds)
  }),
  phrase(`(?<signs>[+-]*) *(?<amount>\\d+) *${UNIT}`, readShift),
  phrase('(?<year>\\d{4})-?W(?<week>[0-5]\\d)(?:-?(?<day>[1-7]))?', readIsoWeek),
  phrase(`${YEAR}[-/]${MONTH}[-/]${DAY}`, readDate),
  phrase(`${YEAR}-${MONTH_NAME}-${DAY}`, readDate),
  phrase(`${YEAR}-${MONTH}(?![\\d-])`, readDate),
  phrase('(?<year>\\d{4})(?<month>0\\d|1[0-2])(?<day>[0-2]\\d|3[01])(?=\\d{6}|\\D|$)', readDate),
  phrase(`${DAY}[.-]${MONTH}[.-]${YEAR}`, readDate),
  phrase(`${MONTH}/${DAY}(?:/(?<year>\\d{4}|\\d\\d))?`, readDate),
  phrase(
    `${DAY}[ .-]*${MONTH_NAME}(?:[ .,-]*(?<year>\\d{4}|\\d\\d)(?![\\d:]| *(?:[ap]m|${UNIT})))?`,
    readDate,
  ),
  phrase(`${MONTH_NAME}[ .-]*${YEAR}`, readDate),
  phrase(`${MONTH_NAME}[ .-]*${DAY}(?:[ .,-]+${YEAR})?`, readDate),
  phrase(MONTH_NAME, readDate),
  phrase(`(?<hour>1[0-2]|0?[1-9])(?:${MINUTES})? *(?<half>[ap])\\.?m\\.?${END}`, readTime),
  phrase(`t?(?<hour>2[0-4]|[01]?\\d)${MINUTES}(?!\\d)`, readTime),
  phrase(`${DAY}\\.${MONTH}\\.(?<year>\\d\\d)(?!\\d)`, readDate),
  phrase('(?<year>\\d\\d)-(?<month>0\\d|1[0-2])-(?<day>[0-2]\\d|3[01])(?!\\d)', readDate),
  phrase('t?(?<hour>2[0-4]|[01]\\d)(?<minute>[0-5]\\d)(?<second>[0-5]\\d)?(?!\\d)', readTime),
  phrase(YEAR, ({ year }, date) => Object.assign(date, { year: Number(year) })),
  phrase('(?<edge>first|last) day of', ({ edge = '' }, date) =>
    Object.assign(date, { edgeOfMonth: edge.toLowerCase() }),
  ),
  phrase(`(?:${COUNT} +)?${WEEKDAY}(?<of> +of${END})?`, readWeekday),
  phrase(`${COUNT} +${UNIT}`, readShift),
  phrase(`(?<word>now|today|midnight|noon|tomorrow|yesterday)${END}`, readDayWord),
  phrase(`ago${END}`, (_groups, { shift }) => {
    for (const unit of Object.keys(shift) as Unit[]) shift[unit] *= -1
  }),
  phrase('(?:gmt|utc)?(?<sign>[+-])(?<hour>\\d\\d?)(?::?(?<minute>[0-5]\\d))?(?![\\d-])', (groups, date) => {
    date.offset = (groups.sign === '-' ? -1 : 1) * secondsOf(groups)
  }),
  phrase('(?<timeZone>[a-z]+(?:/[a-z_-]+)+)', ({ timeZone }, date) => Object.assign(date, { timeZone })),
  phrase(`\\(?(?<zone>${oneOf(Object.keys(ZONES))})${END}\\)?`, ({ zone = '' }, date) => {
    date.offset ??= (ZONES[zone.toLowerCase()] ?? 0) * 3600
  }),
  phrase('[\\s,.]+', () => {}),
]

/** Reads a text phrase by phrase. One that has anything else in it gives `undefined`. */
export function describeDate(text: string): DateDescription | undefined {
  const date: DateDescription = { shift: { months: 0, days: 0, weekdays: 0, seconds: 0 } }
  let position: number | undefined = 0
  while (position !== undefined && position < text.length) position = readPhrase(text, position, date)
  return position === undefined ? undefined : date
}

function readPhrase(text: string, position: number, date: DateDescription): number | undefined {
  for (const [pattern, read] of PHRASES) {
    pattern.lastIndex = position
    const match = pattern.exec(text)
    if (!match) continue
    read(match.groups ?? {}, date)
    return pattern.lastIndex
  }
  return undefined
}

function indexOfName(names: readonly string[], name: string): number {
  return names.findIndex((known) => known.toLowerCase().startsWith(name.slice(0, 3).toLowerCase()))
}

function secondsOf({ hour, minute = '0', second = '0' }: Groups): number {
  return Number(hour) * 3600 + Number(minute) * 60 + Number(second)
}

function readDate({ year, month = '', day }: Groups, date: DateDescription): void {
  date.month = /\d/.test(month) ? Number(month) : indexOfName(MONTHS, month) + 1
  if (year !== undefined) {
    const century = Number(year) < 70 ? 2000 : 1900
    date.year = Number(year) + (year.length === 2 ? century : 0)
  }
  if (day !== undefined || year !== undefined) date.day = Number(day ?? 1)
  date.startsAtMidnight = true
}

function readIsoWeek({ year, week, day = '1' }: Groups, date: DateDescription): void {
  // The fourth of January is always in week 1.
  const fourth = dayNumber(Number(year), 1, 4)
  const firstMonday = 4 - (fourth - mondayOf(fourth))
  Object.assign(date, { year: Number(year), month: 1, day: firstMonday, startsAtMidnight: true })
  date.shift.days += (Number(week) - 1) * 7 + Number(day) - 1
}

function readTime(groups: Groups, date: DateDescription): void {
  const seconds = secondsOf(groups)
  const half = groups.half?.toLowerCase()
  date.secondOfDay = half === undefined ? seconds : (seconds % 43_200) + (half === 'p' ? 43_200 : 0)
}

function readShift({ signs = '', amount, count = '', unit = '' }: Groups, date: DateDescription): void {
  const [name, size] = UNITS[unit.toLowerCase()] ?? ['days', 0]
  const sign = signs.replaceAll('+', '').length % 2 === 1 ? -1 : 1
  date.shift[name] += size * (COUNTS.get(count.toLowerCase()) ?? sign * Number(amount))
  if (count !== '' && unit.toLowerCase() === 'week') date.namesWeek = true
}

function readWeekday({ count = 'this', weekday = '', of }: Groups, date: DateDescription): void {
  const day = indexOfName(WEEKDAYS, weekday)
  date.weekday = { day, count: COUNTS.get(count.toLowerCase()) ?? 0, inMonth: of !== undefined }
  date.startsAtMidnight = true
}

function readDayWord(groups: Groups, date: DateDescription): void {
  const word = groups.word?.toLowerCase()
  if (word !== 'now') date.startsAtMidnight = true
  if (word === 'noon') date.secondOfDay = 43_200
  if (word === 'tomorrow') date.shift.days += 1
  if (word === 'yesterday') date.shift.days -= 1
}
