import { decodeText } from '../../../base/text/index.ts'
import { toText } from '../../../languages/php/index.ts'
import type { Config, ContentObjectRenderer, DataProcessor, Row } from '../contract/index.ts'
import { warnOfMissingColumn } from '../records/index.ts'

/** A processor that turns the text in `fieldName` into the variable `as`, which is named like the field by default. */
export function fieldProcessor(
  convert: (text: string, conf: Config, cObj: ContentObjectRenderer) => Promise<unknown>,
): DataProcessor {
  return {
    async process(cObj, _contentObjectConfiguration, conf, processedData): Promise<Row> {
      const field = await cObj.value(conf, 'fieldName')
      if (field === '') {
        cObj.warn('This data processor does nothing. Set its fieldName.', conf)
        return processedData
      }
      warnOfMissingColumn(cObj, conf, 'fieldName')
      const variable = (await cObj.value(conf, 'as')) || field
      const value = Object.hasOwn(cObj.data, field) ? cObj.data[field] : ''
      return { ...processedData, [variable]: await convert(cleanText(value), conf, cObj) }
    },
  }
}

/** Editors paste whole files into fields, and binary columns hold them as they were saved. */
function cleanText(value: unknown): string {
  const text = value instanceof Uint8Array ? decodeText(Buffer.from(value)) : toText(value)
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')
}
