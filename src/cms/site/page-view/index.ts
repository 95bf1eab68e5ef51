import type { ContentObject, DataProcessor } from '../contract/index.ts'
import { flexFormProcessor } from './flex-form-processor.ts'
import { pageContentProcessor } from './page-content-processor.ts'
import { renderPageView } from './page-view.ts'
import { recordTransformationProcessor } from './record-transformation-processor.ts'
import { siteLanguageProcessor, siteProcessor } from './site-processors.ts'

export const contentObjects: Readonly<Record<string, ContentObject>> = { PAGEVIEW: renderPageView }

/** By alias and by class name. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  'flex-form': flexFormProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\FlexFormProcessor': flexFormProcessor,
  'page-content': pageContentProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\PageContentFetchingProcessor': pageContentProcessor,
  'record-transformation': recordTransformationProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\RecordTransformationProcessor': recordTransformationProcessor,
  site: siteProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\SiteProcessor': siteProcessor,
  'site-language': siteLanguageProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\SiteLanguageProcessor': siteLanguageProcessor,
}
