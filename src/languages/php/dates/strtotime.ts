import { PagewrightError } from '../../../base/errors/index.ts'
import { type DateDescription, describeDate } from './date-phrases.ts'
import {
  DAY,
  dayNumber,
  inZone,
  MAX_TIMESTAMP,
  mondayOf,
  timestampOf,
  type WallClock,
  weekdayOf,
} from './zoned-time.ts'

/** No date needs more, and the text may come from a visitor. */
const MAX_LENGTH = 200

/** `strtotime`: the Unix time that an English text means, or `undefined`. Texts over 200 characters are no dates. */
export function strtotime(text: string, now: number, timeZone = 'UTC'): number | undefined {
  const date = text === '' || text.length > MAX_LENGTH ? undefined : describeDate(text)
  if (!date) return undefined
  try {
    const timestamp = resolve(date, inZone(now, timeZone), date.timeZone ?? timeZone)
    return Math.abs(timestamp) <= MAX_TIMESTAMP ? timestamp : undefined
  } catch (error) {
    // The text names an unknown time zone, or a year that no calendar reaches.
    if (error instanceof PagewrightError) return undefined
    throw error
  }
}

function resolve(date: DateDescription, now: WallClock, timeZone: string): number {
  const day = addWeekdays(findDay(date, now), date.shift.weekdays)
  const present = now.hour * 3600 + now.minute * 60 + now.second
  const second = date.secondOfDay ?? (date.startsAtMidnight ? 0 : present)
  const start =
    date.offset === undefined ? timestampOf(day, second, timeZone) : day * DAY + second - date.offset
  return start + date.shift.seconds
}

function findDay(date: DateDescription, now: WallClock): number {
  const { year = now.year, month = now.month, day = now.day, shift, weekday } = date
  const firstOfMonth = dayNumber(year, month + shift.months, 1)
  const firstOfNextMonth = dayNumber(year, month + shift.months + 1, 1)
  if (date.edgeOfMonth) return date.edgeOfMonth === 'first' ? firstOfMonth : firstOfNextMonth - 1
  if (weekday?.inMonth) {
    const start = weekday.count < 0 ? firstOfNextMonth : firstOfMonth - 1
    return seekWeekday(start, weekday.day, weekday.count || 1) + shift.days
  }
  const start = firstOfMonth + day - 1
  if (!weekday) return start + shift.days
  if (!date.namesWeek) return seekWeekday(start, weekday.day, weekday.count) + shift.days
  return seekWeekday(mondayOf(start), weekday.day, 0) + shift.days
}

function seekWeekday(start: number, weekday: number, count: number): number {
  const ahead = (weekday - weekdayOf(start) + 7) % 7
  if (count <= 0) return start + ahead + count * 7
  return start + (ahead || 7) + (count - 1) * 7
}

/** Counts Mondays to Fridays only. Whole weeks are skipped at once, however large the count is. */
function addWeekdays(start: number, count: number): number {
  if (count === 0 || !Number.isFinite(start + count)) return start + count
  const direction = Math.sign(count)
  const weeks = Math.floor((Math.abs(count) - 1) / 5)
  let day = start
  for (let left = ((Math.abs(count) - 1) % 5) + 1; left > 0; ) {
    day += direction
    if (weekdayOf(day) % 6 !== 0) left--
  }
  return day + direction * weeks * 7
}
