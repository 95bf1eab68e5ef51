import { LRUCache } from 'lru-cache'
import { TemplateNotFoundError } from '../../../base/errors/index.ts'
import type { TemplateOrigin } from '../contract/context.ts'
import { type FluidSettings, type Lookup, type LookupOptions, resolveLookup } from '../options.ts'
import type { SearchPaths, TemplateKind } from '../runtime/runnable-template.ts'
import { Namespaces } from './namespaces.ts'
import { SearchPath } from './search-path.ts'
import { Template } from './template.ts'
import { TemplateFiles } from './template-files.ts'

const MAX_STRINGS = 1000
const MAX_STRING_CHARACTERS = 10_000_000
const MAX_LOOKUPS = 500

/**
 * Every template that has been read. Callers are compiled against their components' arguments, so when a file
 * changes in development, the whole library is replaced.
 */
export class Library {
  readonly files: TemplateFiles
  readonly namespaces: Namespaces
  readonly paths: SearchPaths
  readonly isDevelopment: boolean
  readonly #settings: FluidSettings
  readonly #byFile = new Map<string, Template>()
  readonly #bySource = new LRUCache<string, Template>({
    max: MAX_STRINGS,
    maxSize: MAX_STRING_CHARACTERS,
    sizeCalculation: (_, source) => source.length + 1,
  })
  readonly #otherPaths = new LRUCache<string, SearchPaths>({ max: MAX_LOOKUPS })

  constructor(settings: FluidSettings) {
    this.#settings = settings
    this.isDevelopment = settings.mode === 'development'
    this.files = new TemplateFiles(this.isDevelopment)
    this.namespaces = new Namespaces(settings, this.files)
    this.paths = this.#searchPaths(settings.lookup)
  }

  load(file: string): Template {
    const known = this.#byFile.get(file)
    if (known !== undefined) return known
    const text = this.files.read(file)
    if (text === undefined) {
      throw new TemplateNotFoundError(7305, `The template ${file} does not exist.`, { searched: [file] })
    }
    const template = new Template(this, text, file)
    this.#byFile.set(file, template)
    return template
  }

  fromString(source: string): Template {
    const known = this.#bySource.get(source)
    if (known !== undefined) return known
    const template = new Template(this, source)
    this.#bySource.set(source, template)
    return template
  }

  fromOrigin(origin: TemplateOrigin): Template {
    return 'file' in origin ? this.load(origin.file) : this.fromString(origin.source)
  }

  /** The search paths for one rendering. Whichever it uses, each file is compiled once. */
  pathsFor(options: LookupOptions): SearchPaths {
    const given = [
      options.templateRootPaths,
      options.layoutRootPaths,
      options.partialRootPaths,
      options.format,
    ]
    if (given.every((option) => option === undefined)) return this.paths
    const key = JSON.stringify(given)
    const settings = this.#settings
    const paths =
      this.#otherPaths.get(key) ?? this.#searchPaths(resolveLookup(options, settings, settings.lookup))
    this.#otherPaths.set(key, paths)
    return paths
  }

  #searchPaths(lookup: Lookup): SearchPaths {
    const pathOf = (kind: TemplateKind): SearchPath => new SearchPath(this, kind, lookup[kind], lookup.format)
    return { template: pathOf('template'), layout: pathOf('layout'), partial: pathOf('partial') }
  }
}
