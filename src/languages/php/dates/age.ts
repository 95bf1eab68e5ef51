import { DAY, inZone, pad, type ZonedTime } from './zoned-time.ts'

const DEFAULT_LABELS = 'min|hrs|days|yrs|min|hour|day|year'

/**
 * How long ago a moment was, in its largest whole unit: `3 days`, or `-2 hrs` for the future.
 * The labels are the plurals of minute, hour, day and year, and then, optionally, their singulars.
 */
export function formatAge(timestamp: number, now: number, labels = DEFAULT_LABELS, timeZone = 'UTC'): string {
  const seconds = Math.abs(now - timestamp)
  const years = wholeYears(
    inZone(Math.min(timestamp, now), timeZone),
    inZone(Math.max(timestamp, now), timeZone),
  )
  const amounts = [seconds / 60, seconds / 3600, seconds / DAY, years].map(Math.floor)
  const unit = Math.max(
    0,
    amounts.findLastIndex((amount) => amount > 0),
  )
  const amount = amounts[unit] ?? 0
  const names = labels.replaceAll('"', '').split('|')
  const name = (amount === 1 ? names[unit + 4] : undefined) ?? names[unit] ?? ''
  return `${timestamp > now ? -amount : amount} ${name.trim()}`
}

function wholeYears(from: ZonedTime, to: ZonedTime): number {
  return to.year - from.year - (placeInYear(to) < placeInYear(from) ? 1 : 0)
}

function placeInYear({ month, day, hour, minute, second }: ZonedTime): string {
  return [month, day, hour, minute, second].map((part) => pad(part)).join('')
}
