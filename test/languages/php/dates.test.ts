import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { LimitError, UsageError } from '../../../src/base/errors/index.ts'
import { date, formatAge, formatIcuDate, strftime, strtotime } from '../../../src/languages/php/index.ts'

const at = (iso) => Date.parse(iso) / 1000
const SATURDAY = at('2024-06-15T12:30:45Z')

describe('date', () => {
  it('follows summer time', () => {
    expect(date('H:i T P I', SATURDAY, 'Europe/Berlin')).toBe('14:30 CEST +02:00 1')
    expect(date('H:i T P I', at('2024-01-15T12:00Z'), 'America/New_York')).toBe('07:00 EST -05:00 0')
  })

  it('prints escaped letters as they are', () => {
    expect(date('\\Y\\e\\s Y \\\\', -1)).toBe('Yes 1969 \\')
  })

  it('refuses a moment beyond the calendar, and an unknown time zone', () => {
    expect(() => date('Y', 1e15)).toThrow(LimitError)
    expect(() => date('Y', 0, 'Mars/Olympus')).toThrow(UsageError)
  })
})

describe('strftime', () => {
  it('drops padding on request, and keeps unknown codes', () => {
    expect(strftime('%-m %_m %D %Q', SATURDAY)).toBe('6  6 06/15/2024 %Q')
  })
})

describe('formatIcuDate', () => {
  it('declines a month only inside a date', () => {
    expect(formatIcuDate('d MMMM / LLLL', SATURDAY, 'pl_PL.UTF-8')).toBe('15 czerwca / czerwiec')
  })

  it("counts weeks by the locale's rules", () => {
    const newYear = at('2021-01-01T00:00Z')
    expect(formatIcuDate('Y-ww e', newYear, 'de-DE')).toBe('2020-53 5')
    expect(formatIcuDate('Y-ww e', newYear, 'en-US')).toBe('2021-01 6')
  })

  it('writes offsets and zone names', () => {
    expect(formatIcuDate("HH 'o''clock' Z XXX zzzz", SATURDAY, 'en-US', 'America/Los_Angeles')).toBe(
      "05 o'clock -0700 -07:00 Pacific Daylight Time",
    )
  })
})

describe('strtotime', () => {
  it.each([
    ['2024-06-14 + 2 weekdays', '2024-06-18 00:00:00'],
    ['-5 weekdays', '2024-06-10 12:30:45'],
    ['saturday', '2024-06-15 00:00:00'],
    ['next saturday', '2024-06-22 00:00:00'],
    ['last saturday', '2024-06-08 00:00:00'],
    ['monday this week', '2024-06-10 00:00:00'],
    ['sunday next week', '2024-06-23 00:00:00'],
    ['first monday of july 2024', '2024-07-01 00:00:00'],
    ['last friday of next month', '2024-07-26 00:00:00'],
    ['2024-01-31 +1 month', '2024-03-02 00:00:00'],
    ['2 days 3 hours ago', '2024-06-13 09:30:45'],
    ['tomorrow 12am', '2024-06-16 00:00:00'],
    ['Fri, 13 Feb 2009 23:31:30 +0100', '2009-02-13 22:31:30'],
    ['2024-03-01T10:00:00.123Z', '2024-03-01 10:00:00'],
    ['20240301T101112', '2024-03-01 10:11:12'],
    ['2024-W01-3', '2024-01-03 00:00:00'],
    ['1st May 10:00 Europe/Berlin', '2024-05-01 08:00:00'],
    ['3 May 10 days ago', '2024-04-23 00:00:00'],
  ])('reads %s', (text, expected) => {
    expect(date('Y-m-d H:i:s', strtotime(text, SATURDAY))).toBe(expected)
  })

  it('keeps the time of day over a change of the clocks, but counts hours as they pass', () => {
    const read = (text) => date('d H:i', strtotime(text, 0, 'Europe/Berlin'), 'Europe/Berlin')
    expect(read('2024-03-30 12:00 +1 day')).toBe('31 12:00')
    expect(read('2024-03-30 12:00 +24 hours')).toBe('31 13:00')
    expect(read('2024-03-31 02:30')).toBe('31 03:30')
  })

  it.each(['', 'soon', '10:00 No/Where', '+99999999999999999999 weekdays', 'now '.repeat(60)])(
    'has no date for "%s"',
    (text) => {
      expect(strtotime(text, SATURDAY)).toBeUndefined()
    },
  )

  it('reads back what date writes, in any zone', () => {
    const zones = fc.constantFrom('UTC', 'Europe/Berlin', 'Asia/Kathmandu', 'America/St_Johns')
    const property = fc.property(
      fc.integer({ min: 0 }),
      zones,
      fc.constantFrom('c', 'r'),
      (time, zone, format) => {
        expect(strtotime(date(format, time, zone), 0)).toBe(time)
      },
    )
    fc.assert(property, { seed: 1 })
  })
})

describe('formatAge', () => {
  it('has labels for one and for many', () => {
    const labels = '" Minuten | Stunden | Tage | Jahre | Minute | Stunde | Tag | Jahr"'
    expect(formatAge(SATURDAY - 86_400, SATURDAY, labels)).toBe('1 Tag')
    expect(formatAge(SATURDAY - 7200, SATURDAY, labels)).toBe('2 Stunden')
  })
})

it.each(['EEEE', 'w'])('says what is wrong with a malformed locale for the ICU pattern %s', (pattern) => {
  expect(() => formatIcuDate(pattern, 0, 'no locale')).toThrow('Use names such as de-DE')
})
