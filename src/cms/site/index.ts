import type { ContentObjectRenderer as Contract } from './contract/index.ts'
import { Renderer } from './renderer/index.ts'

export {
  branchOf,
  childrenOf,
  keysOf,
  numericKeysOf,
  valueOf,
} from '../../languages/typoscript/index.ts'
export { checkSite, type SiteCheck, type SiteFinding } from './check/index.ts'
export * from './contract/index.ts'
export { createSite, type Site, type SiteResponse } from './create-site.ts'
export { createDetachedRenderer } from './detached-renderer.ts'
export { spelledAsOnDisk, storagesOf } from './files/index.ts'
export { pruneScaledImages, removeScaledImages } from './media/index.ts'
export { projectStoragesIn } from './project/index.ts'
export type { Records } from './records/index.ts'
export { RenderingError } from './renderer/index.ts'
export { BUILT_IN } from './setup/built-in.ts'
export type { LanguageOptions, SiteOptions, StdWrapProperty, TypoScriptInput } from './setup/index.ts'
export { ownSourceOf } from './setup/index.ts'
export type { Viewpoint } from './site-runtime.ts'

/** Renders TypoScript for one record: the `cObj` of content objects and user functions. */
export type ContentObjectRenderer = Contract
/** The class behind `cObj`, to extend for `pw.overrides`. */
export const ContentObjectRenderer: typeof Renderer = Renderer
