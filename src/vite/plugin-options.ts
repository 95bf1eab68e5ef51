export interface VitePluginOptions {
  /** Globs, from `root`, of the templates and server code to scan. Default: all of them outside `node_modules`. */
  templates?: string | readonly string[] | undefined
  /** Globs, from `root`, of sources that are computed at run time. `EXT:` globs and package files work too. */
  entries?: string | readonly string[] | undefined
  /** The middleware's `root`. Default: Vite's root. */
  root?: string | undefined
  /** The middleware's `extensions`. */
  extensions?: Readonly<Record<string, string>> | undefined
}
