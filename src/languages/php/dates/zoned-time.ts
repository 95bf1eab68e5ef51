import { LimitError } from '../../../base/errors/index.ts'
import { intlPart } from './intl-formats.ts'

/** The seconds of a day without a change of the clocks. */
export const DAY = 86_400

/** JavaScript's dates end a little later, about 270,000 years from 1970. */
export const MAX_TIMESTAMP = 8_600_000_000_000

/** What a calendar and a clock show. Months count from 1. */
export type WallClock = {
  year: number
  month: number
  day: number
  hour: number
  minute: number
  second: number
}

/** A moment as it is seen in a time zone. */
export type ZonedTime = WallClock & {
  timestamp: number
  timeZone: string
  /** Seconds ahead of UTC. */
  offset: number
  /** Sunday is 0. */
  weekday: number
  /** The first of January is 0. */
  dayOfYear: number
}

/** Reads a Unix time in a time zone. */
export function inZone(timestamp: number, timeZone: string): ZonedTime {
  const offset = offsetAt(timestamp, timeZone)
  const date = new Date((timestamp + offset) * 1000)
  const year = date.getUTCFullYear()
  return {
    timestamp,
    timeZone,
    offset,
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
    dayOfYear: Math.floor((timestamp + offset) / DAY) - dayNumber(year, 1, 1),
  }
}

/** The Unix time of a time of day. One that occurs twice is the first, and one that is skipped moves forward. */
export function timestampOf(day: number, secondOfDay: number, timeZone: string): number {
  const local = day * DAY + secondOfDay
  const before = offsetAt(local - DAY, timeZone)
  const after = offsetAt(local + DAY, timeZone)
  const offset = [before, after].find((guess) => offsetAt(local - guess, timeZone) === guess)
  return local - (offset ?? before)
}

/** Days since 1970. Months and days may overflow: day 0 is the last of the month before. */
export function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 1000 / DAY
}

/** The weekday of a {@link dayNumber}. Sunday is 0. */
export function weekdayOf(day: number): number {
  return (((day + 4) % 7) + 7) % 7
}

/** The Monday of the week that a {@link dayNumber} is in. */
export function mondayOf(day: number): number {
  return day - ((weekdayOf(day) + 6) % 7)
}

/** The number of days in a month. */
export function daysInMonth(year: number, month: number): number {
  return dayNumber(year, month + 1, 1) - dayNumber(year, month, 1)
}

/** The week and the year that it belongs to. The defaults are those of ISO 8601. */
export function weekOf(time: ZonedTime, firstDay = 1, minimalDays = 4): { year: number; week: number } {
  const daysIntoWeek = (time.weekday - firstDay + 7) % 7
  const decidingDay = dayNumber(time.year, time.month, time.day) - daysIntoWeek + 7 - minimalDays
  const { year, dayOfYear } = inZone(decidingDay * DAY, 'UTC')
  return { year, week: Math.floor(dayOfYear / 7) + 1 }
}

/** The offset of a time zone from UTC at a moment, in seconds. */
export function offsetAt(timestamp: number, timeZone: string): number {
  if (!(Math.abs(timestamp) <= MAX_TIMESTAMP)) {
    const message = `${timestamp} is too far from 1970 to be a date. Give a Unix time in seconds.`
    throw new LimitError(5401, message, { limit: MAX_TIMESTAMP })
  }
  if (timeZone === 'UTC' || timeZone === 'GMT') return 0
  const name = intlPart(timestamp, 'timeZoneName', 'en', { timeZone, timeZoneName: 'longOffset' })
  const [hours = 0, minutes = 0, seconds = 0] = (name.match(/\d+/g) ?? []).map(Number)
  return (/[-−]/.test(name) ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds)
}

/** An offset as `+0200`, with a separator between hours and minutes if one is given. */
export function formatOffset(offset: number, separator = ''): string {
  const minutes = Math.floor(Math.abs(offset) / 60)
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60))}${separator}${pad(minutes % 60)}`
}

/** A number with leading zeros. */
export function pad(number: number, length = 2): string {
  return (number < 0 ? '-' : '') + `${Math.abs(number)}`.padStart(length, '0')
}
