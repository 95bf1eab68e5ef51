import type { DataProcessor } from '../contract/index.ts'
import { collectFiles } from './collect-files.ts'

const filesProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, data) {
    return { ...data, [await cObj.value(conf, 'as', 'files')]: await collectFiles(cObj, conf) }
  },
}

/** The files processor, by alias and by class name. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  files: filesProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\FilesProcessor': filesProcessor,
}
