import { type FlexSettings, readFlexSettings } from '../../../data-handler/index.ts'
import type { ContentObjectRenderer } from '../../contract/index.ts'
import { valueAt } from './source.ts'

/** The nested settings in the XML of a FlexForm field. XML that cannot be read has none, and warns. */
export function flexFormSettings(xml: string, cObj: ContentObjectRenderer): FlexSettings {
  const read = readFlexSettings(xml)
  if ('value' in read) return read.value
  cObj.warn(`flexform: the field in a record of ${cObj.table} ${read.problem}. Save that record again.`)
  return {}
}

/** A setting of a FlexForm field, such as `settings.limit`. The field holds TYPO3's XML, or an object. */
export function flexFormValue(field: unknown, path: string, cObj: ContentObjectRenderer): unknown {
  if (typeof field !== 'string') return valueAt(field, path, /[.|]/)
  const value = valueAt(flexFormSettings(field, cObj), path, /[.|]/)
  return typeof value === 'string' ? value : ''
}
