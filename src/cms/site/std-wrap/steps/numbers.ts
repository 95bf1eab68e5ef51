import * as php from '../../../../languages/php/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { prioriCalc } from '../calc.ts'
import { type Property, type Steps, whenOn, withOptions } from '../define-step.ts'

const BYTE_UNITS = new Map([
  ['iec', { base: 1024, labels: ' | Ki| Mi| Gi| Ti| Pi| Ei| Zi| Yi' }],
  ['si', { base: 1000, labels: ' | k| M| G| T| P| E| Z| Y' }],
])

/** The properties that read the content as a number. */
export const numberSteps: Steps = {
  ...whenOn('prioriCalc', (content, { value }) =>
    value === 'intval' ? php.toText(php.toInt(prioriCalc(content))) : prioriCalc(content),
  ),
  // Not through a float, which would change the last digits of a long id.
  ...whenOn('intval', (content) =>
    /^-?[1-9]\d{0,17}$/.test(content) ? content : php.toText(php.toInt(content)),
  ),
  ...whenOn('round', round),
  ...withOptions('numberFormat', numberFormat),
  ...whenOn('bytes', bytes),
}

async function round(content: string, { options, cObj }: Property): Promise<string> {
  const number = php.toNumber(content)
  const type = await cObj.value(options, 'roundType')
  if (type === 'ceil' || type === 'floor') return php.formatFloat(Math[type](number), 14)
  return php.formatFloat(php.round(number, php.toInt(await cObj.value(options, 'decimals'))), 14)
}

async function numberFormat(content: string, options: Config, cObj: ContentObjectRenderer): Promise<string> {
  return php.numberFormat(
    php.toNumber(content),
    php.toInt(await cObj.value(options, 'decimals')),
    await cObj.value(options, 'dec_point', '.'),
    await cObj.value(options, 'thousands_sep', ','),
  )
}

async function bytes(content: string, { options, cObj }: Property): Promise<string> {
  const given = (await cObj.value(options, 'labels')) || 'iec'
  const customBase = (await cObj.value(options, 'base')) === '1000' ? 1000 : 1024
  const { base, labels } = BYTE_UNITS.get(given) ?? { base: customBase, labels: given }
  const units = labels.replaceAll('"', '').split('|')
  let size = php.toInt(content)
  let unit = 0
  for (; size > base * 0.9 && unit < units.length - 1; unit++) size /= base
  return php.numberFormat(size, unit > 0 && size < 20 ? 2 : 0, '.', '') + units[unit]
}
