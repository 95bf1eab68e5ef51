import type { Mode } from '../../base/configuration/index.ts'
import type { Logger } from '../../base/errors/index.ts'
import type { StyleSettings } from '../../pipeline/index.ts'

/** What the development server needs of the app's settings. */
export interface DevSettings {
  readonly root: string
  readonly outDir: string
  readonly mode: Mode
  readonly minify: boolean
  readonly styles: StyleSettings
  readonly vite: { readonly configFile: string | undefined } | undefined
  readonly logger: Logger
}
