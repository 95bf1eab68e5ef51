import { GLOBS, type OptionRules, PROJECT_RULES } from '../base/configuration/index.ts'

/** Where the Vite plugin looks for the sources to build. */
export interface VitePluginOptions {
  /** Globs, from `root`, of the templates and server code to scan. Default: all of them outside `node_modules`. */
  templates?: string | readonly string[] | undefined
  /** Globs, from `root`, of sources that are computed at run time. `EXT:` globs and package files work too. */
  entries?: string | readonly string[] | undefined
  /** The middleware's `root`. Default: Vite's root. */
  root?: string | URL | undefined
  /** The middleware's `extensions`. */
  extensions?: Readonly<Record<string, string | URL>> | undefined
}

export const PLUGIN_RULES: OptionRules<VitePluginOptions> = {
  templates: GLOBS,
  entries: GLOBS,
  root: PROJECT_RULES.root,
  extensions: PROJECT_RULES.extensions,
}
