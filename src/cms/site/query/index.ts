import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { ContentObject, DataProcessor, StdWrapStep } from '../contract/index.ts'
import { renderContent } from './content-object.ts'
import { databaseQuery } from './database-query.ts'
import { renderRecords } from './records-object.ts'
import { countRecords } from './select-records.ts'

export { selectRecords } from './select-records.ts'
export { listItems, splitJoins } from './sql-syntax.ts'
export { visiblePids } from './storage-pages.ts'

/** The content objects that render records. */
export const contentObjects: Readonly<Record<string, ContentObject>> = {
  CONTENT: renderContent,
  RECORDS: renderRecords,
}

/** The stdWrap property that counts records. */
export const stdWrapSteps: Readonly<Record<string, StdWrapStep>> = {
  async numRows(_content, conf, cObj) {
    const options = childrenOf(conf, 'numRows')
    return String(await countRecords(cObj, await cObj.value(options, 'table'), childrenOf(options, 'select')))
  },
}

/** The processor that selects records, by alias and by class name. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  'database-query': databaseQuery,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\DatabaseQueryProcessor': databaseQuery,
}
