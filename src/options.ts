import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { inspect } from 'node:util'
import type { CacheOptions } from './cache/index.ts'
import { ConfigurationError, type Logger, rejectUnknownOptions } from './errors/index.ts'
import {
  type CspMode,
  type CspOptions,
  type CspSettings,
  checkCspOptions,
  type FileHandlers,
  type FooterStyles,
} from './page-renderer/index.ts'

/** Whether to favour quick feedback on changes, or small and cached output. */
export type Mode = 'development' | 'production'

/** Where the server finds Vite's config and its build. */
export interface ViteOptions {
  /** For development. Default: the `vite.config` that Vite finds in `root`. */
  configFile?: string | undefined
  /** For production: Vite's `build.outDir`. Default: the folder near `root` that holds a build. */
  outDir?: string | undefined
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
  /** Sends the collector's `'inline'` CSS, or `'all'` of it, to the footer unless it has priority. Default: `'none'`. */
  footerStyles?: FooterStyles | undefined
  /** Sends a Content Security Policy that allows the page's assets, or extends the one that is set. Default: off. */
  csp?: CspMode | CspOptions | false | undefined
  /** Adds `integrity` attributes to built files. Default: off. */
  integrity?: boolean | undefined
  /** Sends `Link` headers for a page's files, and 103 Early Hints from its last response. Default: off. */
  earlyHints?: boolean | undefined
  /** Shows a panel with the page's assets. It never shows in production. Default: off. */
  inspector?: boolean | undefined
  /** Where cached fragments and pages are kept. Default: 64 MiB of memory. */
  cache?: CacheOptions | undefined
  /** Your own compression and concatenation for the PageRenderer's files. */
  handlers?: FileHandlers | undefined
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
  /** `base` was not given, so it follows the middleware's mount path. */
  readonly baseFollowsMount: boolean
  readonly outDir: string
  readonly mode: Mode
  readonly minify: boolean
  readonly footerStyles: FooterStyles
  readonly csp: CspSettings | undefined
  readonly integrity: boolean
  readonly earlyHints: boolean
  readonly inspector: boolean
  readonly handlers: FileHandlers
  /** Absent without Vite. */
  readonly vite: ViteOptions | undefined
  readonly logger: Logger
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean]

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
const isFunction = (value: unknown): boolean => typeof value === 'function'
const isPath = (value: unknown): boolean =>
  (typeof value === 'string' && value !== '') || value instanceof URL
const oneOf = (...values: readonly unknown[]): Rule => [
  values.map((value) => inspect(value)).join(' or '),
  (value) => values.includes(value),
]

const RULES: Record<keyof PagewrightOptions, Rule> = {
  root: ['the path of a folder', isPath],
  extensions: [
    'an object of folders by key',
    (value) => isObject(value) && Object.values(value).every(isPath),
  ],
  base: [
    "a path such as '/assets/' or a URL such as 'https://cdn.example/assets/'",
    (value) => typeof value === 'string' && /^(?:\/|https?:\/\/)[^\s?#"'<>\\()]*$/.test(value),
  ],
  outDir: ['the path of a folder', isPath],
  mode: oneOf('development', 'production'),
  minify: oneOf(true, false),
  footerStyles: oneOf('none', 'inline', 'all'),
  csp: [
    "'nonce', 'hash' or an object",
    (value) => value === false || typeof value === 'string' || isObject(value),
  ],
  integrity: oneOf(true, false),
  earlyHints: oneOf(true, false),
  failsafe: oneOf(true, false),
  inspector: oneOf(true, false),
  cache: ['an object, such as { redis: url }', isObject],
  handlers: ['an object of functions', (value) => isObject(value) && Object.values(value).every(isFunction)],
  vite: [
    'true, false or an object of paths',
    (value) =>
      typeof value === 'boolean' ||
      (isObject(value) && Object.values(value).every((path) => path === undefined || isPath(path))),
  ],
  logger: [
    'an object with warn() and error()',
    (value) => isObject(value) && [value.warn, value.error].every(isFunction),
  ],
}

export function checkOptions(options: PagewrightOptions): Settings {
  checkValues(options)
  const root = existingFolder('root', absolute(process.cwd(), options.root ?? '.'))
  const mode = options.mode ?? (process.env.NODE_ENV === 'production' ? 'production' : 'development')
  const extensions = Object.entries(options.extensions ?? {}).map(([key, folder]) => [
    key,
    existingFolder(`extensions.${key}`, absolute(root, folder)),
  ])
  return Object.freeze({
    root,
    extensions: Object.fromEntries(extensions),
    base: options.base?.replace(/\/?$/, '/') ?? '/_pagewright/',
    baseFollowsMount: options.base === undefined,
    outDir: absolute(root, options.outDir ?? '.pagewright'),
    mode,
    minify: options.minify ?? mode === 'production',
    footerStyles: options.footerStyles ?? 'none',
    csp: options.csp ? checkCspOptions(options.csp) : undefined,
    integrity: options.integrity ?? false,
    earlyHints: options.earlyHints ?? false,
    inspector: options.inspector === true && mode === 'development',
    handlers: options.handlers ?? {},
    vite: viteOptions(root, options.vite),
    logger: options.logger ?? console,
  })
}

function checkValues(options: PagewrightOptions): void {
  if (!isObject(options as unknown)) {
    const message = `Pagewright takes an object of options, not ${inspect(options)}.`
    throw new ConfigurationError(1401, message, {})
  }
  rejectUnknownOptions('Pagewright', options, Object.keys(RULES))
  for (const [option, [expected, accepts]] of Object.entries(RULES)) {
    const value = options[option as keyof PagewrightOptions]
    if (value === undefined || accepts(value)) continue
    const message = `The option "${option}" must be ${expected}, not ${inspect(value, { depth: 1 })}.`
    throw new ConfigurationError(1402, message, { option })
  }
  const handlers = ['jsCompress', 'cssCompress', 'jsConcatenate', 'cssConcatenate']
  rejectUnknownOptions('"handlers"', options.handlers ?? {}, handlers)
}

function viteOptions(root: string, vite: PagewrightOptions['vite']): ViteOptions | undefined {
  if (typeof vite !== 'object') return vite ? {} : undefined
  rejectUnknownOptions('"vite"', vite, ['configFile', 'outDir'])
  const { configFile, outDir } = vite
  return { configFile: configFile && absolute(root, configFile), outDir: outDir && absolute(root, outDir) }
}

function absolute(from: string, path: string | URL): string {
  return resolve(from, path instanceof URL || path.startsWith('file:') ? fileURLToPath(path) : path)
}

function existingFolder(option: string, folder: string): string {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder
  throw new ConfigurationError(1403, `The option "${option}" names no folder: ${folder}`, { option, folder })
}
