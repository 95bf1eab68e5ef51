import { isPlainObject, toInt } from '../../../languages/php/index.ts'
import type { DataProcessor, Row } from '../contract/index.ts'
import { transformRecords } from '../record-objects/index.ts'

/** Turns the row in a variable, or a list of rows, into record objects. */
export const recordTransformationProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, processedData) {
    const name = await cObj.value(conf, 'variableName', 'data')
    const table = (await cObj.value(conf, 'table')).trim() || cObj.table
    // A PAGEVIEW has a record, but no variable for it.
    const input = processedData[name] ?? (name === 'data' ? cObj.data : undefined)
    const rows = [input].flat().map(rowIn)
    if (!rows.every((row) => row !== undefined)) {
      cObj.warn(`record-transformation finds no record in "${name}". Check its variableName.`, conf)
      return processedData
    }
    if (table === '') {
      cObj.warn('record-transformation does not know the table of its record. Set its table.', conf)
      return processedData
    }
    const records = await transformRecords(cObj, table, rows)
    const isList = Array.isArray(input)
    const variable = (await cObj.value(conf, 'as')) || (isList ? 'records' : 'record')
    return { ...processedData, [variable]: isList ? records : records[0] }
  },
}

/** `database-query` and the menus keep each row in `data`. */
function rowIn(item: unknown): Row | undefined {
  if (!isPlainObject(item)) return undefined
  return toInt(item.uid) > 0 ? item : rowIn(item.data)
}
