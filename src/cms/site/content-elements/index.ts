import type { DataProcessor } from '../contract/index.ts'
import { contentStyles } from './content-styles.ts'
import { categorizedContent, menuSections } from './menu-processors.ts'

export { CONTENT_TYPOSCRIPT } from './predefined.ts'
export { withContentViewHelpers } from './view-helpers.ts'

/** The processors of the extension `fluid_styled_content`. The prefix keeps their names apart from an app's. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  'Pagewright\\CategorizedContent': categorizedContent,
  'Pagewright\\ContentStyles': contentStyles,
  'Pagewright\\MenuSections': menuSections,
}
