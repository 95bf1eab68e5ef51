import type { DataProcessor, Row } from '../contract/index.ts'
import { runDataProcessors } from '../fluid-template/index.ts'
import { selectRecords } from './select-records.ts'

/** Gives the records of a `select` as `[{ data }]`, each with the results of the nested processors. */
export const databaseQuery: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, processedData) {
    const table = (await cObj.value(conf, 'table')).trim()
    if (table === '') return processedData
    const records: Row[] = []
    for (const data of await selectRecords(cObj, table, conf)) {
      records.push(await runDataProcessors(cObj.child(data, table), conf, { data }))
    }
    return { ...processedData, [await cObj.value(conf, 'as', 'records')]: records }
  },
}
