import type { StdWrapStep } from '../contract/index.ts'
import { typolink } from './typolink.ts'

export { viewHelpers } from './view-helpers.ts'

/** The stdWrap property that makes links. */
export const stdWrapSteps: Readonly<Record<string, StdWrapStep>> = { typolink }
