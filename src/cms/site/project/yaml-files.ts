import { createRequire } from 'node:module'
import { dirname, join, relative, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import type * as Yaml from 'yaml'
import { isObject, splitExtensionPath } from '../../../base/configuration/index.ts'
import { ConfigurationError, didYouMean } from '../../../base/errors/index.ts'
import { SourceFiles } from '../../../languages/typoscript/index.ts'
import type { Row, SiteEnvironment } from '../contract/index.ts'

/** The keys that lead to a value in a file. */
export type KeyPath = readonly (string | number)[]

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
    if (imports !== null && !Array.isArray(imports))
      throw this.error(file, ['imports'], '"imports" must be a list.')
    const chain = [...importers, file]
    const imported = (imports ?? []).flatMap((entry: unknown, index: number) => {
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
    const { document, lines } = this.#parse(file)
    let offset = 0
    for (let length = 1; length <= path.length; length++) {
      const node = document.getIn(path.slice(0, length), true) as Yaml.Node | undefined
      offset = node?.range?.[0] ?? offset
    }
    return `${this.#nameOf(file)}:${lines.linePos(offset).line}`
  }

  error(file: string, path: KeyPath, problem: string): Error {
    return invalid(this.where(file, path), problem, file)
  }

  #valuesOf(file: string): Row {
    const { document, lines } = this.#parse(file)
    const [error] = document.errors
    const at = (offset: number): string => `${this.#nameOf(file)}:${lines.linePos(offset).line}`
    if (error) throw invalid(at(error.pos[0]), `This is no valid YAML. ${error.message}.`, file)
    let values: unknown
    try {
      values = document.toJS() ?? {}
    } catch (cause) {
      throw invalid(at(0), `This is no valid YAML. ${(cause as Error).message}.`, file)
    }
    if (isObject(values)) return values
    throw invalid(at(0), 'The file must hold keys and values, such as "base: /".', file)
  }

  #parse(file: string): { document: Yaml.Document; lines: Yaml.LineCounter } {
    // Loaded here, because a site without YAML should not pay for it.
    const { LineCounter, parseDocument } = createRequire(import.meta.url)('yaml') as typeof Yaml
    const lines = new LineCounter()
    const text = this.files.read(file).replace(/\r\n?/g, '\n')
    return { document: parseDocument(text, { lineCounter: lines, merge: true, prettyErrors: false }), lines }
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
      return globSync(path, { cwd: folder, absolute: true })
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

function invalid(where: string, problem: string, file: string): Error {
  return new ConfigurationError(5151, `${where}: ${problem}`, { file, line: Number(where.split(':').at(-1)) })
}
