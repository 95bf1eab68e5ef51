// All that Pagewright relies on in Vite beyond its public API. Vite expects to own the HTML, and has no API for an app
// that writes the tags itself. Check each point against a new major version:
//
// - URLs: the spellings `/@fs/`, `/@id/`, `__x00__`, `?direct`, `?import` and `?t=`, and which count as stylesheets.
// - Server: it restarts through `server.restart`, and reads `optimizeDeps.entries` and `server.fs.allow` of the
//   resolved config only after `configureServer`. Its errors have the codes below.
// - Module graph: `isSelfAccepting` can be set, `?t=` is `lastHMRTimestamp`, and a file that is only watched has no id.
// - Client: it knows styles by `data-vite-dev-id`, applies a payload as the `vite:beforeUpdate` listeners left it, and
//   looks for `SharedWorker` right after `vite:ws:disconnect`.
// - Stylesheets: the plugins `vite:css` and `vite:css-post`, that the list of plugins can be changed in `configResolved`,
//   and how `@import` is resolved. `build.assetsInlineLimit` is read from an environment's config at each use.
// - Config: the name of the file that it is bundled to.
// - Build: the name of the reporter plugin, and the origin of the stylesheet without `cssCodeSplit`.
import { posix } from 'node:path'
import type {
  DevEnvironment,
  EnvironmentModuleNode,
  Plugin,
  ResolvedConfig,
  Rollup,
  ViteDevServer,
} from 'vite'

const FS_PREFIX = '/@fs/'
const ID_PREFIX = '/@id/'
const NULL_BYTE = '__x00__'
const STYLESHEET = /\.(?:css|less|sass|scss|styl|stylus|pcss|postcss|sss)(?:$|\?)/
const IMPORTED_AS_VALUE = /[?&](?:inline|raw|url|worker|sharedworker)\b/
/** No fault in the code: Vite is restarting or bundling dependencies anew, or an entry was deleted. */
const PASSING_ERRORS = ['ERR_OUTDATED_OPTIMIZED_DEP', 'ERR_CLOSED_SERVER', 'ERR_LOAD_URL']

/** Translates between files, the URLs that Vite's module graph knows them by, and the browser's URLs. */
export class ModuleUrls {
  readonly #root: string

  /** `root` is Vite's, which has forward slashes. */
  constructor(root: string) {
    this.#root = posix.join(root, '/')
  }

  ofFile(file: string): string {
    const path = file.replaceAll('\\', '/')
    return path.startsWith(this.#root) ? path.slice(this.#root.length - 1) : posix.join(FS_PREFIX, path)
  }

  fileOf(url: string): string {
    if (!url.startsWith(FS_PREFIX)) return posix.join(this.#root, url)
    return url.slice(FS_PREFIX.length - 1).replace(/^\/(?=[a-z]:)/i, '')
  }
}

/** The module behind a path that Vite wrote into an import, after the base. */
export function moduleUrlOf(browserPath: string): string {
  const [path = '', query = ''] = browserPath.split('?')
  const kept = query.split('&').filter((part) => !/^(?:|import|t=\d+)$/.test(part))
  const url = kept.length > 0 ? `${path}?${kept.join('&')}` : path
  return `/${url}`.startsWith(ID_PREFIX)
    ? url.slice(ID_PREFIX.length - 1).replace(NULL_BYTE, '\0')
    : `/${url}`
}

/** What the browser asks for, after the base. */
export function browserPathOf(moduleUrl: string): string {
  const url = moduleUrl.startsWith('/') ? moduleUrl : ID_PREFIX + moduleUrl.replace('\0', NULL_BYTE)
  return url.slice(1).replace(/^[^?]*/, encodeURI)
}

/** The module that is a stylesheet's CSS. Without `direct`, it is a script that adds the CSS to the page. */
export function directUrlOf(moduleUrl: string): string {
  return moduleUrl.includes('?') ? moduleUrl.replace('?', '?direct&') : `${moduleUrl}?direct`
}

/** After a hot update, Vite adds its time to imports of a module. Under another URL the module would run twice. */
export function updateQueryOf(node: EnvironmentModuleNode | undefined): string {
  return node?.lastHMRTimestamp ? `?t=${node.lastHMRTimestamp}` : ''
}

export function isStylesheet(url: string): boolean {
  return STYLESHEET.test(url) && !IMPORTED_AS_VALUE.test(url)
}

/** No hook tells when a restart begins. */
export function onRestart(server: ViteDevServer, listener: (finished: Promise<void>) => void): void {
  const { restart } = server
  server.restart = (forceOptimize) => {
    const finished = restart(forceOptimize)
    listener(finished)
    return finished
  }
}

/** Finding the entries needs the resolved config, so they are too late for the `config` hook. */
export function addOptimizerEntries({ config: { optimizeDeps } }: DevEnvironment, globs: string[]): void {
  optimizeDeps.entries = [optimizeDeps.entries ?? [], globs].flat()
}

/** Lets a running server send one more file. */
export function addToAllowList(config: DevEnvironment['config'], normalizedPath: string): void {
  config.server.fs.allow.push(normalizedPath)
}

/** With this error from a `load` hook, Vite passes the request on and shows no overlay. */
export function notLoadable(message: string): Error {
  return Object.assign(new Error(message), { code: 'ERR_LOAD_URL' })
}

export function isPassingError({ code = '' }: NodeJS.ErrnoException): boolean {
  return PASSING_ERRORS.includes(code)
}

/** Vite would reload the page for the link to a CSS module, since no script imports that. */
export function acceptUpdatesIfLinked({ moduleGraph }: DevEnvironment, id: string): void {
  const node = /[?&]direct\b/.test(id) && moduleGraph.getModuleById(id)
  if (node) node.isSelfAccepting = true
}

/** False for a file that a plugin merely watches, as Tailwind does with templates. */
export function isBrowserCode({ id }: EnvironmentModuleNode): boolean {
  return id !== null
}

/** With the id on a link, Vite's client does not add the same CSS again in a `<style>`. */
export function linkAttributes(id: string): Record<string, string> {
  return { 'data-vite-dev-id': id }
}

export const CLIENT_URL = '/@pagewright/client'

/**
 * Runs in the browser beside Vite's own client.
 *
 * Vite finds the link to update by a part of its path and drops the query, which takes `a/card.css` for `card.css`
 * and loses the style blocks of Vue components. So the links that we wrote are swapped here.
 */
export const CLIENT_CODE = `
const base = import.meta.env.BASE_URL
const RETRY_MS = 1000
const replaced = new WeakSet()

function moduleOf(address) {
  const { pathname, search } = new URL(address, location.href)
  const query = search.slice(1).split('&').filter((part) => !/^(|direct|t=\\d+)$/.test(part))
  return decodeURI(pathname) + '?' + query.join('&')
}

function linksTo(path) {
  const module = moduleOf(base + encodeURI(path.startsWith('/') ? path.slice(1) : '@id/' + path.replace('\\0', '__x00__')))
  return [...document.querySelectorAll('link[data-vite-dev-id]')].filter(
    (link) => !replaced.has(link) && moduleOf(link.href) === module,
  )
}

// The old link stays until the new one has loaded, so the page is never without its styles.
function swap(link, timestamp) {
  const href = link.href.replace(/\\?(t=\\d+&)?/, '?t=' + timestamp + '&')
  if (href === link.href) return
  const next = link.cloneNode()
  next.href = href
  for (const event of ['load', 'error']) next.addEventListener(event, () => link.remove())
  replaced.add(link)
  link.after(next)
}

import.meta.hot.on('vite:beforeUpdate', (payload) => {
  for (const { acceptedPath, timestamp } of payload.updates) {
    for (const link of linksTo(acceptedPath)) swap(link, timestamp)
  }
  payload.updates = payload.updates.filter(({ type, path }) => type !== 'css-update' || !/[?&]direct\\b/.test(path))
})

// An app that was restarted starts Vite, and takes its socket, only once it gets an ordinary request.
import.meta.hot.on('vite:ws:disconnect', () => {
  setInterval(() => fetch(base + '${CLIENT_URL.slice(1)}').catch(() => {}), RETRY_MS)
})

// Right after this event Vite starts to wait for the app in a worker from a blob: URL. A Content Security Policy blocks
// that, and the page would never reload. Where Vite finds no SharedWorker, it waits in the page.
import.meta.hot.on('vite:ws:disconnect', () => {
  const { SharedWorker } = window
  if (SharedWorker === undefined) return
  window.SharedWorker = undefined
  setTimeout(() => (window.SharedWorker = SharedWorker))
})
`

/** It has a `writeBundle` hook, but changes no file. */
export const REPORTER_PLUGIN = 'vite:reporter'

/** Vite gives the stylesheet of a build without `cssCodeSplit` this origin, whatever its name. */
export function onlyStylesheet(bundle: Rollup.OutputBundle): string | undefined {
  const files = Object.values(bundle)
  return files.find((file) => file.type === 'asset' && file.originalFileNames.includes('style.css'))?.fileName
}

export const BUNDLED_CONFIG = /\.timestamp-\d+-[\da-f]*\.mjs$/

/** The modules whose code is a stylesheet. That of a `style` attribute is only declarations. */
export const STYLESHEET_MODULES = {
  include: STYLESHEET,
  exclude: /[?&](?:raw|url|worker|sharedworker|commonjs-proxy|style-attr)\b/,
}

/** The plugin sees each stylesheet after all others, and before Vite makes a script or a file of it. */
export function addAfterCssCompiler({ plugins }: ResolvedConfig, plugin: Plugin): void {
  const index = plugins.findIndex(({ name }) => name === 'vite:css-post')
  ;(plugins as Plugin[]).splice(index, 0, plugin)
}

type CompileCss = (code: string) => Promise<{ code: string }>

/** Stands around the step that runs Sass and PostCSS, and that resolves `@import` and `url()`. */
export function wrapCssCompiler(
  { plugins }: ResolvedConfig,
  around: (
    compile: CompileCss,
    code: string,
    id: string,
    context: Rollup.PluginContext,
  ) => ReturnType<CompileCss>,
): void {
  const hook = plugins.find(({ name }) => name === 'vite:css')?.transform
  if (typeof hook !== 'object') return
  const { handler } = hook
  hook.handler = function (code, id, options) {
    const compile = async (text: string) => handler.call(this, text, id, options)
    return around(compile as CompileCss, code, id, this)
  }
}

/** Finds the file behind an `@import`. */
export function cssImportResolver(
  config: ResolvedConfig,
): (url: string, importer: string) => Promise<string | undefined> {
  return config.createResolver({
    extensions: ['.css'],
    mainFields: ['style'],
    conditions: ['style', 'development|production'],
    tryIndex: false,
    preferRelative: true,
  })
}

/** Keeps Vite from making a `data:` URL of the files for which `keepsUrl` holds. Others follow the user's setting. */
export function limitInlining(
  { build }: Pick<DevEnvironment['config'], 'build'>,
  keepsUrl: (file: string) => boolean,
): void {
  const limit = build.assetsInlineLimit
  build.assetsInlineLimit = (file, content) => {
    if (keepsUrl(file)) return false
    return typeof limit === 'function' ? limit(file, content) : content.length < Number(limit)
  }
}

/** The module that stands for a file in `url()`, whose time of change Vite adds to that URL. */
export function assetNodeOf(
  { moduleGraph }: DevEnvironment,
  file: string,
): EnvironmentModuleNode | undefined {
  return [...(moduleGraph.getModulesByFile(file) ?? [])].find(({ type }) => type === 'asset')
}
