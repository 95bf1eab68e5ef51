export { AssetRenderer } from './asset-renderer/asset-renderer.ts'
export * from './asset-renderer/rendering-events.ts'
export type { FragmentOptions, FragmentRenderer, PageHost } from './caching/cache-scope.ts'
export { canReplay, namesLocalSources } from './caching/can-replay.ts'
/** @internal */
export { FileVersions, type UsedFile, versionOfText } from './caching/file-versions.ts'
export { type HoleOptions, type HoleRenderer, Holes } from './caching/holes.ts'
export { holdsNonce, isRecording, type Recording } from './caching/recording.ts'
/** @internal */
export { ScriptChecks } from './checks/script-checks.ts'
/** @internal */
export { writtenScriptsIn } from './checks/written-scripts.ts'
export { type CspMode, type CspOptions, type CspSettings, checkCspOptions } from './csp/csp-options.ts'
export * from './current-page.ts'
export type { BlockOptions, CssFileOptions, FileOptions, JsFileOptions } from './declarations/include.ts'
export type { MetaAttribute, PageState } from './declarations/page-content.ts'
export { markPlace } from './declarations/places.ts'
export { isDocument } from './document/index.ts'
export { PageWarnings } from './inspector/page-warnings.ts'
export { LOADER_NAME, LOADER_VARIANTS, loaderFile } from './loader/loader-code.ts'
export { LoaderPlan } from './loader/plan.ts'
export type { FooterStyles } from './markup/arrange-assets.ts'
export { type FileHandlers, type HandledFile, IncludeBundler } from './markup/include-bundler.ts'
export type { ForeignPolicies } from './markup/render-target.ts'
export {
  type DocumentOptions,
  type DocumentRenderer,
  renderDocument,
} from './own-document/render-document.ts'
export type { PageEnvironment } from './page-environment.ts'
export { PageRenderer } from './page-renderer.ts'
export { MAX_BUFFERED_BYTES, type PageStream } from './stream/page-stream.ts'
export { PageTrace, type TracedElement } from './tags/page-trace.ts'
