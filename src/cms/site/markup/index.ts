import type { ContentObject, StdWrapStep } from '../contract/index.ts'
import { legacySteps } from './legacy/legacy-steps.ts'
import { markupSteps } from './markup-steps.ts'
import { renderSvg } from './svg-object.ts'

export { PARSE_FUNC_TYPOSCRIPT } from './parse-func/predefined.ts'
export { viewHelpers } from './view-helpers.ts'
export { legacySteps }

/** The stdWrap properties for markup, and those of TYPO3 7, by name. */
export const stdWrapSteps: Readonly<Record<string, StdWrapStep>> = { ...markupSteps, ...legacySteps }

export const contentObjects: Readonly<Record<string, ContentObject>> = { SVG: renderSvg }
