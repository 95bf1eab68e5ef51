import type { DatetimeColumn } from '../../database/index.ts'
import { type Checked, mustBe } from './checked.ts'
import { clamp } from './numbers.ts'

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/

/** Takes seconds since 1970, a `Date`, or an ISO 8601 date, which is in UTC unless it has an offset. */
export function checkDatetime({ range }: DatetimeColumn, value: unknown): Checked<number> {
  const seconds = Math.floor(secondsOf(value))
  if (Number.isNaN(new Date(seconds * 1000).getTime())) {
    return mustBe('a date such as 2031-03-04T05:06:07Z, or seconds since 1970', value)
  }
  return { value: seconds === 0 ? 0 : clamp(seconds, range) }
}

function secondsOf(value: unknown): number {
  if (value instanceof Date) return value.getTime() / 1000
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value)
  if (typeof value !== 'string') return Number.NaN
  const text = value.trim()
  if (/^-?\d+$/.test(text)) return Number(text)
  const [, day, time = '00:00', offset = 'Z'] = ISO_DATE.exec(text) ?? []
  return day && isCalendarDay(day) ? Date.parse(`${day}T${time}${offset}`) / 1000 : Number.NaN
}

/** `Date` reads 30 February as a day in March. */
function isCalendarDay(day: string): boolean {
  return new Date(day).getUTCDate() === Number(day.slice(-2))
}
