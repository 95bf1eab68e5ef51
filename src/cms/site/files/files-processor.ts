import { eager, wait } from '../../../base/waiting/index.ts'
import type { DataProcessor } from '../contract/index.ts'
import { collectFiles } from './collect-files.ts'

const filesProcessor: DataProcessor = {
  process: eager(function* (cObj, _contentObjectConfiguration, conf, data) {
    return { ...data, [yield* cObj.eager.value(conf, 'as', 'files')]: yield* wait(collectFiles(cObj, conf)) }
  }),
}

/** The files processor, by alias and by class name. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  files: filesProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\FilesProcessor': filesProcessor,
}
