export {
  branchOf,
  childrenOf,
  keysOf,
  numericKeysOf,
  valueOf,
} from '../typoscript/index.ts'
export * from './contract/index.ts'
export { createSite, type Site, type SiteResponse } from './create-site.ts'
export { RenderingError } from './renderer/index.ts'
export type { LanguageOptions, SiteOptions, StdWrapProperty, TypoScriptInput } from './setup/index.ts'
export type { Viewpoint } from './site-runtime.ts'
