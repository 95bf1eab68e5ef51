import { isPlainObject, toText } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, DataProcessor, Row } from '../contract/index.ts'
import { filesOf } from '../files/index.ts'
import { runDataProcessors } from '../fluid-template/index.ts'
import { flexFormSettings } from '../std-wrap/index.ts'

/** Gives the settings in a FlexForm field. */
export const flexFormProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, processedData) {
    const field = await cObj.value(conf, 'fieldName', 'pi_flexform')
    if (!Object.hasOwn(cObj.data, field)) {
      cObj.warn(`flex-form finds no field "${field}" in its record. Check its fieldName.`, conf)
      return processedData
    }
    const xml = toText(cObj.data[field])
    if (xml.trim() === '') return processedData
    let settings = await withFiles(flexFormSettings(xml, cObj), childrenOf(conf, 'references'), cObj)
    if (branchOf(conf, 'dataProcessing'))
      settings = await runDataProcessors(cObj.child(settings), conf, settings)
    return { ...processedData, [await cObj.value(conf, 'as', 'flexFormData')]: settings }
  },
}

/** `references` has the shape of the settings, and gives the `fieldname` that a setting's file references have. */
async function withFiles(settings: Row, references: Config, cObj: ContentObjectRenderer): Promise<Row> {
  const result = new Map(Object.entries(settings))
  for (const key of keysOf(references)) {
    const fieldName = valueOf(references, key)
    const group = result.get(key)
    if (fieldName) result.set(key, await filesOf(cObj.request).relation(cObj.table, fieldName, cObj.data))
    else if (isPlainObject(group)) result.set(key, await withFiles(group, childrenOf(references, key), cObj))
  }
  return Object.fromEntries(result)
}
