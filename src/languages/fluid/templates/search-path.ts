import { join, posix } from 'node:path'
import { didYouMean, TemplateNotFoundError } from '../../../base/errors/index.ts'
import type { UsedFile } from '../../../page-renderer/index.ts'
import type { RunnableTemplate, TemplateFinder, TemplateKind } from '../runtime/runnable-template.ts'
import { listTemplates, type TemplateFiles } from './template-files.ts'

const MAX_REMEMBERED = 5000

interface FileLoader {
  readonly files: TemplateFiles
  load(file: string): RunnableTemplate
}

/** Finds one kind of template by name in its root paths, of which the last wins. */
export class SearchPath implements TemplateFinder {
  readonly #library: FileLoader
  readonly #kind: TemplateKind
  readonly #folders: readonly string[]
  readonly #ending: string
  readonly #found = new Map<string, RunnableTemplate | null>()

  constructor(library: FileLoader, kind: TemplateKind, folders: readonly string[], format: string) {
    this.#library = library
    this.#kind = kind
    this.#folders = folders.toReversed()
    this.#ending = `.${format}`
  }

  find(name: string): RunnableTemplate | undefined {
    let template = this.#found.get(name)
    if (template === undefined) {
      const file = this.#library.files.first(this.#candidates(name))
      template = file === undefined ? null : this.#library.load(file)
      if (this.#found.size >= MAX_REMEMBERED) this.#found.clear()
      this.#found.set(name, template)
    }
    return template ?? undefined
  }

  filesMissedFor(name: string): UsedFile[] {
    return this.#candidates(name).map((file) => this.#library.files.used(file, undefined))
  }

  get(name: string): RunnableTemplate {
    return this.find(name) ?? this.#throwNotFound(name)
  }

  /** As `get`, without reading the file. */
  fileOf(name: string): string {
    return this.#library.files.first(this.#candidates(name)) ?? this.#throwNotFound(name)
  }

  names(): string[] {
    return listTemplates(this.#folders, this.#ending)
  }

  #throwNotFound(name: string): never {
    const searched = this.#candidates(name)
    const hint = didYouMean(name, this.names())
    const advice =
      searched.length === 0 ? `Set "${this.#kind}RootPaths".` : `Searched:\n  ${searched.join('\n  ')}`
    const message = `The ${this.#kind} "${name}" was not found.${hint} ${advice}`
    throw new TemplateNotFoundError(7301, message, { name, searched })
  }

  #candidates(name: string): string[] {
    const path = posix.normalize(name.replaceAll('\\', '/'))
    if (path.split('/').some((part) => part.startsWith('.'))) {
      const message = `The ${this.#kind} "${name}" is hidden or lies outside its root paths. Add its folder to "${this.#kind}RootPaths" instead.`
      throw new TemplateNotFoundError(7302, message, { name, searched: [] })
    }
    // As in Fluid, the first letter of the file's name may be given in lower case.
    const capitalised = path.replace(/(?<![^/])[a-z](?=[^/]*$)/, (letter) => letter.toUpperCase())
    const endings = posix.extname(path) === '' ? [this.#ending] : [this.#ending, '']
    const files = [...new Set([path, capitalised])].flatMap((stem) => endings.map((ending) => stem + ending))
    return this.#folders.flatMap((folder) => files.map((file) => join(folder, file)))
  }
}
