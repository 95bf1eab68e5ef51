import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { componentSources, type SourcePaths } from '../pipeline/index.ts'
import { ComponentTemplates, isNamedLikeComponent } from './component-templates.ts'
import type { BrokenSource, Discovery } from './entry.ts'
import { EntryList } from './entry-list.ts'
import { pathBelow } from './file-pattern.ts'
import { ListedSources } from './listed-sources.ts'
import { type PlacedUse, ScanCache } from './scan-cache.ts'
import { listSiteSettings } from './site-settings.ts'
import { TemplateFiles } from './template-files.ts'
import { findIndirectUses } from './typoscript-project.ts'

/** `templates` and `entries` are the Vite plugin's options. */
interface EntryFinderOptions {
  readonly paths: SourcePaths
  readonly templates?: string | readonly string[] | undefined
  readonly entries?: string | readonly string[] | undefined
  /** Absolute folders to stay out of, such as `outDir`. */
  readonly ignore?: readonly string[] | undefined
}

/**
 * Finds the sources that a project's templates and server code name, without running them.
 *
 * @example
 * const { entries, broken } = new EntryFinder({ paths: new SourcePaths(root), templates: 'views/**' }).find()
 */
export class EntryFinder {
  readonly #paths: SourcePaths
  readonly #templates: TemplateFiles
  readonly #listed: ListedSources
  readonly #scans = new ScanCache()

  constructor({ paths, templates, entries, ignore = [] }: EntryFinderOptions) {
    const ignored = ignore.map(withoutLinks)
    this.#paths = paths
    this.#templates = new TemplateFiles(templates, paths, ignored)
    this.#listed = new ListedSources(entries, paths, ignored)
  }

  /** Searches the project as it is now. A repeat call rereads only the files whose time or size has changed. */
  find(): Discovery {
    const list = new EntryList(this.#paths)
    const broken: BrokenSource[] = []
    const scanned: string[] = []
    const warnings: string[] = []
    const warn = (message: string): void => void warnings.push(message)

    const templates = this.#templates.list(warn)
    this.#scans.keepOnly(templates)
    for (const template of templates) {
      const uses = this.#usesIn(template, warn)
      if (uses) scanned.push(template)
      for (const use of uses ?? []) {
        const error = list.addUse(use, template)
        if (error && !use.optional) broken.push({ error, template, line: use.line })
      }
    }
    const components = new ComponentTemplates(scanned)
    for (const template of scanned) broken.push(...this.#addOwnFiles(template, components, list))
    const indirect = findIndirectUses(this.#scans.settingsIn(scanned), listSiteSettings(this.#paths))
    for (const [file, use] of indirect) list.addUse(use, file)
    this.#listed.addTo(list, warn)
    return { entries: list.entries, named: list.named, placed: list.placed, broken, scanned, warnings }
  }

  /** Whether `find` would scan the file at this absolute path, which need not exist. */
  isTemplate(file: string): boolean {
    return this.#templates.includes(file) || this.#templates.includes(withoutLinks(file))
  }

  /** The outermost folders in which a template or a listed source can appear. */
  watchedFolders(): string[] {
    const folders = [...new Set([...this.#templates.folders, ...this.#listed.folders])]
    return folders.filter((folder) => !folders.some((outer) => pathBelow(outer, folder)))
  }

  /** Adds the stylesheet and the script beside a component. Gives those that may not be published. */
  #addOwnFiles(template: string, components: ComponentTemplates, list: EntryList): BrokenSource[] {
    if (!isNamedLikeComponent(template)) return []
    const own = componentSources(this.#paths.sourceOf(template), (request) => this.#paths.exists(request))
    if (own.length === 0 || !components.includes(template)) return []
    return own.flatMap(({ kind, source }) => {
      const error = list.add({ kind, source, maybeInline: false, asModule: false }, template)
      return error ? { error, template, line: 1 } : []
    })
  }

  #usesIn(template: string, warn: (message: string) => void): readonly PlacedUse[] | undefined {
    try {
      return this.#scans.usesIn(template, this.#templates.maxSizeOf(template))
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error
      warn(
        `${this.#paths.sourceOf(template)} cannot be read, so the assets it names are not built: ${error.message}`,
      )
      return undefined
    }
  }
}

/** The real path, also of something that does not exist yet. */
function withoutLinks(path: string): string {
  if (existsSync(path)) return realpathSync.native(path)
  return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path))
}
