import { dirname, join, relative, resolve } from 'node:path'
import { isObject, splitExtensionPath } from '../../../base/configuration/index.ts'
import { ConfigurationError, didYouMean } from '../../../base/errors/index.ts'
import { type KeyPath, type ParsedYaml, parseYaml } from '../../../base/text/index.ts'
import { SourceFiles } from '../../../languages/typoscript/index.ts'
import { loadTinyglobby } from '../../../pipeline/index.ts'
import type { Row, SiteEnvironment } from '../contract/index.ts'

/** Where a project's files are. */
export type Folders = Pick<SiteEnvironment, 'root' | 'extensions'>

/** Reads a project's YAML files, and knows when one of them has changed. */
export class YamlFiles {
  readonly files: SourceFiles = new SourceFiles()
  readonly #folders: Folders

  constructor(folders: Folders) {
    this.#folders = folders
  }

  /** A file's keys, over those of the files that it imports. A missing file has none. */
  read(file: string, importers: readonly string[] = []): Row {
    if (!this.files.isFile(file)) return {}
    const { imports = [], ...own } = this.#valuesOf(file)
    const entries = listOf(imports)
    if (typeof imports !== 'object' || (isObject(imports) && 'resource' in imports))
      throw this.error(file, ['imports'], '"imports" must be a list.')
    const chain = [...importers, file]
    const imported = entries.flatMap((entry, index) => {
      const found = this.#importedBy(entry, file, index)
      if (found.some((one) => chain.includes(one))) {
        throw this.error(file, ['imports', index], 'This import leads back to its own file. Remove it.')
      }
      return found.map((one) => this.read(one, chain))
    })
    return [...imported, own].reduce<unknown>(merge, {}) as Row
  }

  /** The file and line of a key, or of the nearest key around it that the file has. */
  where(file: string, path: KeyPath): string {
    return `${this.#nameOf(file)}:${this.#parse(file).lineOf(path)}`
  }

  /** As `where`, but in whichever of the file and its imports has most of the path. */
  definitionOf(file: string, path: KeyPath): { file: string; line: number } {
    const files = new Set([file])
    for (const one of files) {
      for (const [index, entry] of listOf(this.#valuesOf(one).imports).entries()) {
        for (const imported of this.#importedBy(entry, one, index)) files.add(imported)
      }
    }
    const depthIn = (one: string): number => {
      let value: unknown = this.#valuesOf(one)
      return path.filter((key) => {
        value = Object(value)[key]
        return value !== undefined
      }).length
    }
    const [best = file] = [...files].sort((a, b) => depthIn(b) - depthIn(a))
    return { file: best, line: this.#parse(best).lineOf(path) }
  }

  error(file: string, path: KeyPath, problem: string): Error {
    return this.#errorAt(file, this.#parse(file).lineOf(path), problem)
  }

  #errorAt(file: string, line: number, problem: string): Error {
    return new ConfigurationError(5151, `${this.#nameOf(file)}:${line}: ${problem}`, { file, line })
  }

  #valuesOf(file: string): Row {
    const values = this.#parse(file).value ?? {}
    if (isObject(values)) return values
    throw this.error(file, [], 'The file must hold keys and values, such as "base: /".')
  }

  #parse(file: string): ParsedYaml {
    return parseYaml(this.files.read(file), (line, problem) => this.#errorAt(file, line, problem))
  }

  #importedBy(entry: unknown, file: string, index: number): string[] {
    const fail = (problem: string): Error => this.error(file, ['imports', index], problem)
    if (!isObject(entry) || typeof entry.resource !== 'string')
      throw fail('Write an import as { resource: other.yaml }.')
    const { resource, glob } = entry
    const { extensions, root } = this.#folders
    const { key, path = resource } = splitExtensionPath(resource) ?? {}
    if (key !== undefined && !Object.hasOwn(extensions, key)) {
      throw fail(`There is no extension "${key}".${didYouMean(key, Object.keys(extensions))}`)
    }
    const folder = key === undefined ? dirname(file) : String(extensions[key])
    if (glob) {
      this.files.namesIn(dirname(join(folder, path)))
      return loadTinyglobby()
        .globSync(path, { cwd: folder, absolute: true })
        .filter((one) => resolve(one) !== file)
        .sort()
    }
    const places = key === undefined ? [resolve(folder, path), resolve(root, path)] : [join(folder, path)]
    const found = places.find((place) => this.files.isFile(place))
    if (found === undefined) throw fail(`The imported file ${resource} is not there. Check the path.`)
    return [found]
  }

  #nameOf(file: string): string {
    return relative(this.#folders.root, file).replaceAll('\\', '/')
  }
}

/** A list, also where the file has a map with numbers for keys, or nothing. */
export function listOf(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value) : []
}

/** Lists grow, maps join, and any other value replaces the earlier one. */
function merge(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) return [...earlier, ...later]
  if (!isObject(earlier) || !isObject(later)) return later
  const joined = new Map(Object.entries(earlier))
  for (const [key, value] of Object.entries(later)) joined.set(key, merge(joined.get(key), value))
  return Object.fromEntries(joined)
}
