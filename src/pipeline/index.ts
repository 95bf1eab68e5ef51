export { BoundedMap } from './bounded-map.ts'
export { type BuildContext, type BuildSettings, readSource, type StyleSettings } from './build-context.ts'
export { BuildInputs } from './build-inputs.ts'
export { cannotBuild, detailsOf, lineAt } from './describe-asset.ts'
export { NamedImages } from './folders/named-images.ts'
export { publishAmongNeighbours, publishCopy } from './folders/publish-copies.ts'
export { readFolder } from './folders/read-folder.ts'
export { folderOfScript } from './folders/script-neighbours.ts'
/** @internal */
export { type CheckedScript, findScriptProblems } from './globals/script-problems.ts'
/** @internal */
export { ScriptReader } from './globals/script-reader.ts'
export { InlineMinifier } from './inline-minifier.ts'
export { BundleResolver } from './joining/bundle-resolver.ts'
export { CombinedFile, compressWithBrotli } from './joining/combined-file.ts'
export { parseCombinationName } from './joining/join-index.ts'
export { makeJoinIndex } from './joining/make-join-index.ts'
export { Releases } from './joining/releases.ts'
export * from './manifest/build-manifest.ts'
export { CurrentBuild } from './manifest/current-build.ts'
export { findBuild } from './manifest/find-build.ts'
export { FinishedBuild, type FinishedBuildSettings } from './manifest/finished-build.ts'
export { type BuildSource, ManifestResolver } from './manifest/manifest-resolver.ts'
export { unusedBuildHint } from './manifest/unused-build-hint.ts'
export { minifyCode } from './minify-code.ts'
export { NO_DEPENDENCIES, OnDemandResolver } from './on-demand-resolver.ts'
export { type BuiltFile, BuiltFiles } from './output/built-files.ts'
export {
  type FolderContents,
  findInHashedFolder,
  fromHashedFolder,
  hashedFolderName,
  isHashedFolder,
  sizeOfFolder,
  writeBuiltFolder,
} from './output/built-folder.ts'
export { digestOf, hashedName, integrityOf, isHashedName } from './output/hashed-name.ts'
export { markNeeded, NeededFiles } from './output/needed-files.ts'
export {
  ENCODINGS,
  finishedNameOf,
  SMALLEST_COMPRESSED,
  writeAtomically,
  writeCompressedCopies,
} from './output/write-built-file.ts'
export { ownVersion } from './own-version.ts'
export { componentSources } from './paths/component-sources.ts'
export { FolderListings } from './paths/file-lookup.ts'
export { kindOf } from './paths/file-types.ts'
export { isUrl } from './paths/is-url.ts'
export { isInPackage } from './paths/publishable-folders.ts'
export type { NamedFile } from './paths/source-names.ts'
export { isBare, type Reference, SourcePaths } from './paths/source-paths.ts'
export { splitUrl } from './paths/split-url.ts'
export { folderSource, isFolderRequest, splitSource, urlRequest } from './paths/url-request.ts'
export { pruneOutDir, pruneViteBuild } from './prune/prune-built-files.ts'
export { DAY_MS, DEFAULT_DAYS_KEPT, Sweep } from './prune/sweep.ts'
export { readRecord, writeRecord } from './reuse/record-file.ts'
export * from './scripts/classic-script.ts'
export { onPageOrigin } from './scripts/code-edits.ts'
export { ScriptBuilder } from './scripts/script-builder.ts'
export { findTsconfig, loaderOf } from './scripts/transpiler.ts'
export type * from './source-resolver.ts'
export { checkStoredInputs, type StoredInputs } from './stored-inputs.ts'
export { publishCssModule, publishStylesheet } from './styles/build-stylesheet.ts'
export { cssModuleCode, isCssModule } from './styles/css-modules.ts'
export { importRule, rewriteUrls, scanStylesheet } from './styles/scan-stylesheet.ts'
export { transformCss } from './styles/transform-css.ts'
export { readBrowserTargets, styleTargetsOf } from './tools/browser-targets.ts'
/** @internal The types of most of them are not installed with the package. */
export {
  loadEsbuild,
  loadFresh,
  loadMimeTypes,
  loadNegotiator,
  loadParse5,
  loadSend,
  loadTinyglobby,
} from './tools/load-tools.ts'
export { type Job, Thread } from './tools/thread.ts'
