import { eager } from '../../../base/waiting/index.ts'
import type { ViewHelpers } from '../../../languages/fluid/index.ts'
import type { ContentObject, DataProcessor } from '../contract/index.ts'
import { cObjectViewHelper } from './c-object-view-helper.ts'
import { csvProcessor } from './csv-processor.ts'
import { renderFluidTemplate } from './fluid-template.ts'
import { splitProcessor } from './split-processor.ts'

export { renderView } from './render-view.ts'
export { runDataProcessors } from './run-data-processors.ts'
export { locate as locateTemplatePath, rootPathsOf, withFoldersBeside } from './template-paths.ts'
export { renderVariables, toFluidArray } from './template-variables.ts'

export const contentObjects: Readonly<Record<string, ContentObject>> = {
  FLUIDTEMPLATE: eager(renderFluidTemplate),
}

export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  split: splitProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\SplitProcessor': splitProcessor,
  'comma-separated-value': csvProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\CommaSeparatedValueProcessor': csvProcessor,
}

export const viewHelpers: ViewHelpers = { cObject: cObjectViewHelper }
