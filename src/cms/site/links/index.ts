import type { StdWrapStep } from '../contract/index.ts'
import { typolink } from './typolink.ts'

export { writeAnchor } from './anchor-attributes.ts'
export { parseLinkParameter } from './link-parameter.ts'
export { buildLink, resolveLink } from './typolink.ts'
export { queryOf } from './view-helper-arguments.ts'
export { viewHelpers } from './view-helpers.ts'
export { windowAttributes } from './window-link.ts'

/** The stdWrap property that makes links. */
export const stdWrapSteps: Readonly<Record<string, StdWrapStep>> = { typolink }
