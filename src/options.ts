import { statSync } from 'node:fs'
import {
  absolutePath,
  BOOLEAN,
  checkOptionRules,
  defaultMode,
  FUNCTION,
  GLOBS,
  isObject,
  type Mode,
  OBJECT,
  type OptionRule,
  type OptionRules,
  oneOf,
  PATH,
  PROJECT_RULES,
  projectFolders,
} from './base/configuration/index.ts'
import { ConfigurationError, type Logger } from './base/errors/index.ts'
import type { CacheOptions } from './cache/index.ts'
import {
  type CspMode,
  type CspOptions,
  type CspSettings,
  checkCspOptions,
  type FileHandlers,
  type FooterStyles,
} from './page-renderer/index.ts'
import type { StyleSettings } from './pipeline/index.ts'

export const DEFAULT_BASE = '/_pagewright/'

/** Where the server finds Vite's config and its build. */
export interface ViteOptions {
  /** For development. Default: the `vite.config` that Vite finds in `root`. */
  configFile?: string | URL | undefined
  /** For production: Vite's `build.outDir`. Default: the folder near `root` that holds a build. */
  outDir?: string | URL | undefined
}

/** The long form of the `bundle` option. With Vite, `templates` and `entries` belong to its plugin. */
export interface BundleOptions {
  /** Globs, from `root`, of the templates and server code to scan. Default: all of them outside `node_modules`. */
  templates?: string | readonly string[] | undefined
  /** Globs, from `root`, of sources that are computed at run time. `EXT:` globs and package files work too. */
  entries?: string | readonly string[] | undefined
  /** The most CSS that a page gets inline, in gzipped bytes, or `false` for none. Default: 14,000. */
  inlineCss?: number | false | undefined
}

/** The options of `createPagewright()` and of the middleware. None is required. */
export interface PagewrightOptions {
  /** The folder that sources are relative to. Default: the working directory. */
  root?: string | URL | undefined
  /** Folders by key, for sources such as `EXT:my_ext/card.css`. Relative ones are under `root`. */
  extensions?: Readonly<Record<string, string | URL>> | undefined
  /** The path or CDN URL of built files. Default: `/_pagewright/` below where the middleware is mounted. */
  base?: string | undefined
  /** Where built files are written. Default: `.pagewright` under `root`. */
  outDir?: string | URL | undefined
  /** Default: `'production'` when `NODE_ENV` says so, else `'development'`. */
  mode?: Mode | undefined
  /** Minifies files and inline code. Default: in production. */
  minify?: boolean | undefined
  /** `loadPaths`: more folders in which Sass looks for `@use` and `@import`. Relative ones are under `root`. */
  sass?: { loadPaths?: readonly (string | URL)[] | undefined } | undefined
  /** Runs stylesheets through the project's PostCSS config, if it has one. Default: on. */
  postcss?: boolean | undefined
  /** Sends the collector's `'inline'` CSS, or `'all'` of it, to the footer unless it has priority. Default: `'none'`. */
  footerStyles?: FooterStyles | undefined
  /** Sends a Content Security Policy that allows the page's assets, or extends the one that is set. Default: off. */
  csp?: CspMode | CspOptions | false | undefined
  /** Adds `integrity` attributes to built files. Default: off. */
  integrity?: boolean | undefined
  /** Sends `Link` headers for a page's files, and 103 Early Hints from its last response. Default: off. */
  earlyHints?: boolean | undefined
  /** A name for what is deployed, such as a commit's hash. A tab that htmx or Turbo keeps open reloads when it changes. */
  release?: string | undefined
  /** Shows a panel with the page's assets. It never shows in production. Default: off. */
  inspector?: boolean | undefined
  /** Where cached fragments and pages are kept. Default: 64 MiB of memory. */
  cache?: CacheOptions | undefined
  /** Your own compression and concatenation for the PageRenderer's files. */
  handlers?: FileHandlers | undefined
  /** In production, builds all sources together and joins each page's stylesheets and scripts. Default: off. */
  bundle?: boolean | BundleOptions | undefined
  /** Lets Vite build the sources: its server in development, the output of `vite build` in production. */
  vite?: boolean | ViteOptions | undefined
  /** Has `pw.failsafe.handle()` log errors instead of throwing them. Default: off. */
  failsafe?: boolean | undefined
  /** Default: `console`. */
  logger?: Logger | undefined
}

/** The options after checking, with defaults filled in and folders made absolute. */
export interface Settings {
  readonly root: string
  readonly extensions: Readonly<Record<string, string>>
  readonly base: string
  /** The same without a CDN's origin. */
  readonly basePath: string
  /** `base` was not given, so it follows the middleware's mount path. */
  readonly baseFollowsMount: boolean
  readonly outDir: string
  readonly mode: Mode
  readonly minify: boolean
  readonly styles: StyleSettings
  readonly footerStyles: FooterStyles
  readonly csp: CspSettings | undefined
  readonly integrity: boolean
  readonly earlyHints: boolean
  readonly release?: string | undefined
  readonly inspector: boolean
  readonly handlers: FileHandlers
  /** Absent without `bundle`. Only production heeds it. */
  readonly bundle: (Omit<BundleOptions, 'inlineCss'> & { readonly inlineCss: number }) | undefined
  /** Absent without Vite. */
  readonly vite: { readonly configFile: string | undefined; readonly outDir: string | undefined } | undefined
  readonly logger: Logger
}

/** About what a new connection delivers in its first round trip. */
const DEFAULT_INLINE_CSS = 14_000

const SWITCH_OR_OBJECT: OptionRule = [
  'true, false or an object',
  (value) => typeof value === 'boolean' || isObject(value),
]

const BUNDLE_RULES: OptionRules<BundleOptions> = {
  templates: GLOBS,
  entries: GLOBS,
  inlineCss: [
    'a number of bytes, or false',
    (value) => value === false || (typeof value === 'number' && value >= 0),
  ],
}

const RULES: OptionRules<PagewrightOptions> = {
  ...PROJECT_RULES,
  base: [
    "a path such as '/assets/' or a URL such as 'https://cdn.example/assets/'",
    (value) => typeof value === 'string' && /^(?:\/|https?:\/\/)[^\s?#"'<>\\()]*$/.test(value),
  ],
  outDir: PATH,
  minify: BOOLEAN,
  sass: OBJECT,
  postcss: BOOLEAN,
  footerStyles: oneOf('none', 'inline', 'all'),
  csp: [
    "'nonce', 'hash' or an object",
    (value) => value === false || typeof value === 'string' || isObject(value),
  ],
  integrity: BOOLEAN,
  earlyHints: BOOLEAN,
  release: ["a text, such as a commit's hash", (value) => typeof value === 'string'],
  failsafe: BOOLEAN,
  inspector: BOOLEAN,
  cache: ['an object, such as { redis: url }', isObject, 'secret'],
  handlers: OBJECT,
  bundle: SWITCH_OR_OBJECT,
  vite: SWITCH_OR_OBJECT,
}

const HANDLER_RULES: OptionRules<FileHandlers> = {
  jsCompress: FUNCTION,
  cssCompress: FUNCTION,
  jsConcatenate: FUNCTION,
  cssConcatenate: FUNCTION,
}

export function checkOptions(options: PagewrightOptions): Settings {
  checkOptionRules('Pagewright', options, RULES)
  const { handlers = {}, mode = defaultMode() } = options
  checkOptionRules('"handlers"', handlers, HANDLER_RULES)
  const { root, extensions } = projectFolders(options)
  checkFolder('root', root)
  for (const [key, folder] of Object.entries(extensions)) checkFolder(`extensions.${key}`, folder)
  const base = options.base?.replace(/\/?$/, '/') ?? DEFAULT_BASE
  const outDir = absolutePath(root, options.outDir ?? '.pagewright')
  return Object.freeze({
    root,
    extensions,
    base,
    basePath: new URL(base, 'http://localhost').pathname,
    baseFollowsMount: options.base === undefined,
    outDir,
    mode,
    minify: options.minify ?? mode === 'production',
    styles: { loadPaths: loadPathsOf(root, options.sass), postcss: options.postcss ?? true, outDir },
    footerStyles: options.footerStyles ?? 'none',
    csp: options.csp ? checkCspOptions(options.csp, base) : undefined,
    integrity: options.integrity ?? false,
    earlyHints: options.earlyHints ?? false,
    release: options.release,
    inspector: options.inspector === true && mode === 'development',
    handlers,
    bundle: options.bundle ? bundleSettings(options.bundle === true ? {} : options.bundle) : undefined,
    vite: options.vite ? viteSettings(root, options.vite === true ? {} : options.vite) : undefined,
    logger: options.logger ?? console,
  })
}

function bundleSettings(bundle: BundleOptions): Settings['bundle'] {
  checkOptionRules('"bundle"', bundle, BUNDLE_RULES)
  const { templates, entries, inlineCss = DEFAULT_INLINE_CSS } = bundle
  return { templates, entries, inlineCss: inlineCss || 0 }
}

function viteSettings(root: string, vite: ViteOptions): Settings['vite'] {
  checkOptionRules('"vite"', vite, { configFile: PATH, outDir: PATH })
  const { configFile, outDir } = vite
  return {
    configFile: configFile && absolutePath(root, configFile),
    outDir: outDir && absolutePath(root, outDir),
  }
}

function loadPathsOf(root: string, sass: PagewrightOptions['sass'] = {}): string[] {
  const isList = (value: unknown): boolean => Array.isArray(value) && value.every((path) => PATH[1](path))
  checkOptionRules('"sass"', sass, { loadPaths: ['a list of folders', isList] })
  return (sass.loadPaths ?? []).map((folder) => absolutePath(root, folder))
}

function checkFolder(option: string, folder: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return
  throw new ConfigurationError(1403, `The option "${option}" names no folder: ${folder}`, { option, folder })
}
