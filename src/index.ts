export {
  type Asset,
  AssetCollector,
  type AssetOptions,
  type AssetType,
  type CollectorState,
  type MediaInformation,
} from './asset-collector/index.ts'
export type { Mode } from './base/configuration/index.ts'
export {
  AssetBuildError,
  type AssetErrorDetails,
  AssetNotFoundError,
  AssetPathError,
  ConfigurationError,
  DatabaseError,
  type DatabaseErrorReason,
  type ErrorDetails,
  LimitError,
  type Logger,
  OrderError,
  PagewrightError,
  type TemplateErrorDetails,
  TemplateNotFoundError,
  TemplateRenderError,
  TemplateSyntaxError,
  UsageError,
} from './base/errors/index.ts'
export { type Attributes, type AttributeValue, escapeHtml } from './base/html/index.ts'
export {
  type ClassOverrides,
  type FailsafeWrapper,
  type InternalAccess,
  withInternalAccess,
} from './base/overrides/index.ts'
export {
  type Cache,
  CacheError,
  type CacheOptions,
  type EntryOptions,
  type EntryRules,
} from './cache/index.ts'
export {
  type EventClass,
  EventDispatcher,
  type Listener,
  type ListenerOptions,
  StoppableEvent,
} from './events/index.ts'
export type { BundleOptions, PagewrightOptions, ViteOptions } from './options.ts'
export {
  AssetRenderer,
  BeforeAssetsRenderingEvent,
  BeforeJavaScriptsRenderingEvent,
  BeforeStylesheetsRenderingEvent,
  type BlockOptions,
  type CspMode,
  type CspOptions,
  type CssFileOptions,
  type DocumentOptions,
  type DocumentRenderer,
  type FileHandlers,
  type FooterStyles,
  type FragmentOptions,
  type FragmentRenderer,
  getAssetCollector,
  getPageRenderer,
  type HandledFile,
  type HoleOptions,
  type HoleRenderer,
  type Holes,
  type JsFileOptions,
  type MetaAttribute,
  PageRenderer,
  type PageState,
  runWithPage,
} from './page-renderer/index.ts'
export { createPagewright, type Pagewright } from './pagewright.ts'
