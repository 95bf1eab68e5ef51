import { UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'
import { rendererOf } from '../contract/index.ts'
import { readMoment } from './read-moment.ts'

const BYTE_UNITS = 'B,KB,MB,GB,TB,PB,EB,ZB,YB'

const formatDate = defineViewHelper({
  arguments: {
    date: { type: 'mixed' },
    format: { type: 'string', default: '' },
    pattern: { type: 'string' },
    locale: { type: 'string' },
    base: { type: 'mixed' },
    timezone: { type: 'string' },
  },
  contentArgument: 'date',
  render({ date, format, pattern, locale, base, timezone }, context) {
    if (date === undefined || date === null) return ''
    const { now, site, language } = rendererOf(context).request
    const timestamp = readDate(date, readDate(base ?? '', now, site.timeZone), site.timeZone)
    const zone = timezone || site.timeZone
    if (pattern !== undefined) return php.formatIcuDate(pattern, timestamp, locale || language.locale, zone)
    if (format.includes('%')) return php.strftime(format, timestamp, locale || language.locale, zone)
    return php.date(format || 'Y-m-d', timestamp, zone)
  },
})

const formatBytes = defineViewHelper({
  arguments: {
    value: { type: 'mixed' },
    decimals: { type: 'integer', default: 0 },
    decimalSeparator: { type: 'string', default: '.' },
    thousandsSeparator: { type: 'string', default: ',' },
    units: { type: 'string', default: BYTE_UNITS },
  },
  contentArgument: 'value',
  render({ value, decimals, decimalSeparator, thousandsSeparator, units }) {
    const names = units.split(',').map((name) => name.trim())
    let size = php.isNumeric(value) ? Math.max(php.toNumber(value), 0) : 0
    let unit = 0
    for (; size >= 1024 && unit < names.length - 1; unit++) size /= 1024
    return `${php.numberFormat(size, decimals, decimalSeparator, thousandsSeparator)} ${names[unit]}`
  },
})

const formatCurrency = defineViewHelper({
  arguments: {
    currencySign: { type: 'string', default: '' },
    decimalSeparator: { type: 'string', default: ',' },
    thousandsSeparator: { type: 'string', default: '.' },
    prependCurrency: { type: 'boolean', default: false },
    separateCurrency: { type: 'boolean', default: true },
    decimals: { type: 'integer', default: 2 },
    useDash: { type: 'boolean', default: false },
  },
  render(given, context) {
    const { currencySign, decimalSeparator, thousandsSeparator } = given
    const amount = php.toNumber(context.renderChildren())
    const text =
      given.useDash && Number.isInteger(amount)
        ? `${php.numberFormat(amount, 0, '', thousandsSeparator)}${decimalSeparator}—`
        : php.numberFormat(amount, given.decimals, decimalSeparator, thousandsSeparator)
    if (currencySign === '') return text
    const space = given.separateCurrency ? ' ' : ''
    return given.prependCurrency ? currencySign + space + text : text + space + currencySign
  },
})

/** `f:format.date`, `f:format.bytes` and `f:format.currency`. */
export const viewHelpers: ViewHelpers = {
  'format.date': formatDate,
  'format.bytes': formatBytes,
  'format.currency': formatCurrency,
}

function readDate(date: unknown, now: number, timeZone: string): number {
  if (date instanceof Date) return Math.floor(date.getTime() / 1000)
  const text = php.trim(php.toText(date)) || 'now'
  const timestamp = readMoment(text, now, timeZone)
  if (timestamp !== undefined) return timestamp
  throw new UsageError(
    5420,
    `f:format.date cannot read "${text}". Give it a Date, a Unix time, or text such as 2024-03-17 or +3 days.`,
    { date: text },
  )
}
