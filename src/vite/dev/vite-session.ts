import { resolve } from 'node:path'
import { escapePath } from 'tinyglobby'
import type { DevEnvironment, EnvironmentModuleNode, ResolvedConfig, ViteDevServer } from 'vite'
import { type Entry, EntryFinder } from '../../discovery/index.ts'
import { NamedImages, type Preamble, type SourcePaths } from '../../pipeline/index.ts'
import { classicDefines } from '../build/build-config.ts'
import type { VitePluginOptions } from '../plugin-options.ts'
import {
  addOptimizerEntries,
  assetNodeOf,
  browserPathOf,
  directUrlOf,
  isBrowserCode,
  limitInlining,
  ModuleUrls,
  updateQueryOf,
} from '../vite-internals.ts'
import { DefinedConstants } from './defined-constants.ts'
import type { DevSettings } from './dev-settings.ts'
import { overlayFor } from './error-overlay.ts'
import { FileAccess } from './file-access.ts'
import type { Vite } from './load-vite.ts'
import { ProjectEntries } from './project-entries.ts'
import { readPreamble } from './read-preamble.ts'
import { TransformedModules } from './transformed-modules.ts'

/** What we know about one run of Vite. A change of its config starts another. */
export class ViteSession {
  readonly entries: ProjectEntries
  readonly modules: TransformedModules
  readonly access: FileAccess
  readonly constants: DefinedConstants
  preamble: Preamble | undefined
  readonly #vite: Vite
  readonly #server: ViteDevServer
  readonly #environment: DevEnvironment
  readonly #finder: EntryFinder
  readonly #urls: ModuleUrls
  /** The modules to have transformed before a page is rendered. Unset after any change of a file. */
  #needed: readonly string[] | undefined
  /** Modules that stand in a page as code, where no hot update can reach them. */
  readonly #inlined = new Set<string>()
  /** Files that pages use without Vite's knowledge. */
  readonly #bypassing = new Set<string>()
  /** Files that were no entries when Vite compiled a use of them, which may thus be a `data:` URL. */
  readonly #maybeDataUrls = new Set<string>()
  /** The modules of the pages whose sockets have yet to connect. */
  readonly #unchecked = new Set<string>()

  constructor(vite: Vite, server: ViteDevServer, settings: DevSettings, paths: SourcePaths) {
    const { config } = server
    this.#vite = vite
    this.#server = server
    this.#environment = server.environments.client
    this.#finder = createFinder(config, settings, paths)
    this.#urls = new ModuleUrls(config.root)
    this.entries = new ProjectEntries(this.#finder, settings.logger)
    this.modules = new TransformedModules(this.#environment)
    this.access = new FileAccess(vite, this.#environment.config, this.#urls)
    this.constants = new DefinedConstants(classicDefines(config))

    limitInlining(this.#environment.config, (file) => {
      const isEntry = this.entries.has(resolve(file))
      if (!isEntry) this.#maybeDataUrls.add(resolve(file))
      return isEntry || new NamedImages().beside(resolve(file)).length > 0
    })
    this.#announceEntries()
    server.watcher.add([...this.#finder.watchedFolders()])
    server.watcher.on('all', (event, file) => this.#noticeChange(event, vite.normalizePath(file)))
    server.ws.on('connection', () => this.#showErrors())
  }

  /** Does the slow work ahead of a page, whose resolver cannot wait. */
  async prepare(): Promise<void> {
    if (this.preamble === undefined) {
      this.preamble = await readPreamble(this.#server)
      this.access.allowMentioned(JSON.stringify(this.preamble))
    }
    this.#needed ??= this.entries.forVite().flatMap((entry) => {
      const url = this.#admit(entry)
      return entry.kind === 'script' || entry.maybeInline ? [url] : []
    })
    await this.modules.update([...this.#needed, ...this.#inlined])
  }

  /** The URL of the module for an entry that a page uses. */
  use(entry: Entry, how: 'linked' | 'inline'): string {
    const url = this.#admit(entry)
    if (entry.kind === 'script' && !this.#needed?.includes(url)) this.#needed = undefined
    if (how === 'inline') this.#inlined.add(url)
    this.#unchecked.add(url)
    return url
  }

  /** What follows the base in the URL that an image or font has in Vite's stylesheets, if it can have one. */
  pathOfFile(file: string): string | undefined {
    const { config, moduleGraph } = this.#environment
    const path = this.#vite.normalizePath(file)
    const isPublic = config.publicDir !== '' && path.startsWith(`${config.publicDir}/`)
    // Vite finds no file that has one of these characters in its name.
    if (isPublic || /[#%?]/.test(path) || !config.assetsInclude(path)) return undefined
    this.access.allow(file)
    if (this.#maybeDataUrls.delete(file)) moduleGraph.invalidateAll()
    return browserPathOf(this.#urls.ofFile(file)) + updateQueryOf(assetNodeOf(this.#environment, path))
  }

  /** Reloads pages when this file changes, or one in this folder. */
  reloadOn(file: string): void {
    this.#bypassing.add(this.#vite.normalizePath(file))
  }

  #admit({ kind, file }: Entry): string {
    this.access.allow(file)
    const url = this.#urls.ofFile(file)
    return kind === 'style' ? directUrlOf(url) : url
  }

  /** Dependencies that Vite only meets in the browser's requests make it bundle again and reload the page. */
  #announceEntries(): void {
    const scripts = this.entries.forVite().filter(({ kind }) => kind === 'script')
    const patterns = scripts.map(({ file }) => escapePath(this.#vite.normalizePath(file)))
    addOptimizerEntries(this.#environment, patterns)
  }

  #noticeChange(event: string, file: string): void {
    const nodes = [...(this.#environment.moduleGraph.getModulesByFile(file) ?? [])]
    const isScanned = this.#finder.isTemplate(file)
    this.#needed = undefined
    if (isScanned || event !== 'change') this.entries.forget()

    // Browser code is scanned like server code.
    const isTemplate = isScanned && !nodes.some(isBrowserCode)
    const needsReload = isTemplate || this.#isBypassing(file) || this.#reachesInlined(nodes)
    // With no page open, Vite would keep the message for the next one.
    if (needsReload && this.#server.ws.clients.size > 0) this.#environment.hot.send({ type: 'full-reload' })
  }

  #isBypassing(file: string): boolean {
    return [...this.#bypassing].some((path) => file === path || file.startsWith(`${path}/`))
  }

  #reachesInlined(changed: readonly EnvironmentModuleNode[]): boolean {
    const reached = new Set(changed)
    for (const { url, isSelfAccepting, importers } of reached) {
      if (this.#inlined.has(url)) return true
      if (!isSelfAccepting) for (const importer of importers) reached.add(importer)
    }
    return false
  }

  /** Vite reports an error when the file is requested, which is often before the page can hear it. */
  async #showErrors(): Promise<void> {
    const urls = [...this.#unchecked]
    this.#unchecked.clear()
    const [error] = await this.modules.update(urls)
    if (error) this.#environment.hot.send(overlayFor(error))
  }
}

function createFinder(config: ResolvedConfig, settings: DevSettings, paths: SourcePaths): EntryFinder {
  const options: VitePluginOptions =
    config.plugins.find(({ name }) => name === 'pagewright')?.api?.options ?? {}
  return new EntryFinder({
    paths,
    templates: options.templates,
    entries: options.entries,
    ignore: [settings.outDir, resolve(config.root, config.build.outDir), config.publicDir].filter(Boolean),
  })
}
