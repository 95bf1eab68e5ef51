import type { DatetimeColumn } from '../../database/index.ts'
import { type Checked, mustBe } from './checked.ts'
import { clamp } from './numbers.ts'

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/

/** As seconds this is after the year 5000, and as milliseconds after 1973. */
const LIKE_MILLISECONDS = 1e11
const [YEAR, MONTH, DAY] = ['(?:19|2[01])\\d\\d', '(?:0[1-9]|1[0-2])', '(?:0[1-9]|[12]\\d|3[01])']
/** As seconds, all of these are in 1970. */
const LIKE_A_DAY = new RegExp(`^(?:${YEAR}${MONTH}${DAY}|${DAY}${MONTH}${YEAR}|${MONTH}${DAY}${YEAR})$`)
/** Text only: a year, a month, or the number by which a spreadsheet knows a day from 1954 on. */
const LIKE_A_DATE = new RegExp(`^(?:${YEAR}(?:${MONTH})?|[2-9]\\d{4})$`)

/** Takes seconds since 1970, a `Date`, or an ISO 8601 date, which is in UTC unless it has an offset. */
export function checkDatetime({ range }: DatetimeColumn, value: unknown): Checked<number> {
  const seconds = Math.floor(secondsOf(value))
  const otherReading = otherReadingOf(value)
  if (otherReading !== undefined) {
    return {
      problem: `is ${value}, which could be ${otherReading} as well as seconds since 1970. Write a date such as 2031-03-04T05:06:07Z`,
    }
  }
  if (Number.isNaN(new Date(seconds * 1000).getTime())) {
    return mustBe('a date such as 2031-03-04T05:06:07Z, or seconds since 1970', value)
  }
  return { value: seconds === 0 ? 0 : clamp(seconds, range) }
}

/** A start or end time that is misread makes a record public. */
function otherReadingOf(value: unknown): string | undefined {
  const digits = typeof value === 'object' ? '' : String(value).trim()
  if (!/^-?\d+(?:\.\d+)?$/.test(digits)) return undefined
  if (Math.abs(Number(digits)) >= LIKE_MILLISECONDS) return 'milliseconds or a date without separators'
  const isDate = LIKE_A_DAY.test(digits) || (typeof value === 'string' && LIKE_A_DATE.test(digits))
  return isDate ? 'a date without separators' : undefined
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
