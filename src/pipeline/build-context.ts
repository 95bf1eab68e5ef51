import { extname } from 'node:path'
import type { Mode } from '../base/configuration/index.ts'
import { AssetBuildError } from '../base/errors/index.ts'
import type { BuildInputs } from './build-inputs.ts'
import { cannotBuild, detailsOf } from './describe-asset.ts'
import type { BuiltFiles } from './output/built-files.ts'
import { needsVite } from './paths/file-types.ts'
import type { SourcePaths } from './paths/source-paths.ts'
import type { SourceRequest } from './source-resolver.ts'
import type { BrowserTargets } from './tools/browser-targets.ts'

/** The app's options for Sass and PostCSS, as plain data that can be sent to a thread. */
export interface StyleSettings {
  /** Absolute. */
  readonly loadPaths: readonly string[]
  readonly postcss: boolean
  /** Never scanned for class names, as each build would then cause the next. */
  readonly outDir: string
}

/** What is the same for every build of an app. */
export interface BuildSettings {
  readonly paths: SourcePaths
  readonly files: BuiltFiles
  readonly targets: BrowserTargets
  readonly mode: Mode
  readonly minify: boolean
  readonly styles: StyleSettings
  warn(message: string): void
}

/** One build: who asked for it, and what it has read so far. */
export interface BuildContext extends BuildSettings {
  readonly request: SourceRequest
  readonly inputs: BuildInputs
  /** The `main` files of packages that the entry requires, and which its imports must therefore get too. */
  readonly required?: ReadonlySet<string>
}

/** The text of a script or stylesheet, recorded as an input of the build. */
export function readSource(file: string, context: BuildContext): string {
  if (!needsVite(file)) return context.inputs.readText(file)
  const place = { file: context.paths.sourceOf(file) }
  const reason = `${extname(file)} files need Vite. Use the vite option, or register the compiled file.`
  const { request } = context
  throw new AssetBuildError(2200, cannotBuild(request, place, reason), detailsOf(request, place))
}
