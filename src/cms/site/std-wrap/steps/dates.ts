import * as php from '../../../../languages/php/index.ts'
import { type Property, type Steps, whenOn, withValue } from '../define-step.ts'
import { readMoment } from '../read-moment.ts'

const INTEGER = /^-?\d+$/

/** The properties that read the content as a moment. Empty content is the present. */
export const dateSteps: Steps = {
  ...withValue('date', async (content, property) =>
    php.date(property.value, timestampOf(content, property), await zoneOf(property)),
  ),
  ...withValue('strftime', async (content, property) =>
    php.strftime(
      property.value,
      timestampOf(content, property),
      property.cObj.request.language.locale,
      await zoneOf(property),
    ),
  ),
  ...whenOn('strtotime', (content, { value, cObj: { request } }) => {
    const text = value === '1' ? content : `${content} ${value}`
    return php.toText(php.strtotime(text, request.now, request.site.timeZone))
  }),
  ...withValue('formattedDate', formattedDate),
  ...whenOn('age', (content, { value, cObj: { request } }) =>
    php.formatAge(
      php.toInt(content),
      request.now,
      INTEGER.test(value) ? undefined : value,
      request.site.timeZone,
    ),
  ),
}

function timestampOf(content: string, { cObj }: Property): number {
  return content === '' ? cObj.request.now : php.toInt(content)
}

async function zoneOf({ options, cObj }: Property): Promise<string> {
  return php.toBool(await cObj.value(options, 'GMT')) ? 'GMT' : cObj.request.site.timeZone
}

async function formattedDate(content: string, { value, options, cObj }: Property): Promise<string> {
  const { request } = cObj
  const timestamp = readMoment(php.toBool(content) ? content : 'now', request.now, request.site.timeZone)
  if (timestamp === undefined) {
    cObj.warn(
      'formattedDate got text that is no date. Give it a Unix time, or a date such as 2024-03-17.',
      options,
    )
    return ''
  }
  const locale = (await cObj.value(options, 'locale')) || request.language.locale
  return php.formatIcuDate(value || 'LONG', timestamp, locale, request.site.timeZone)
}
