import type { ContentObject, DataProcessor } from '../contract/index.ts'
import { HMENU } from './hmenu.ts'
import { languageMenuProcessor, menuProcessor } from './menu-processors.ts'

/** HMENU. Its levels are TMENUs. */
export const contentObjects: Readonly<Record<string, ContentObject>> = { HMENU }

/** The menu processors, by alias and by class name. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  menu: menuProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\MenuProcessor': menuProcessor,
  'language-menu': languageMenuProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\LanguageMenuProcessor': languageMenuProcessor,
}
