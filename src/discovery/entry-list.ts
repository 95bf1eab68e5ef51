import { readdirSync } from 'node:fs'
import { posix } from 'node:path'
import { PagewrightError } from '../base/errors/index.ts'
import { FolderListings, folderSource, isFolderRequest, type SourcePaths } from '../pipeline/index.ts'
import type { Entry, NamedSource, PlacedSource } from './entry.ts'
import type { Use } from './use.ts'

const RELATIVE = /^\.\.?\//

/** Gathers the entries of one search, each kind and source once. */
export class EntryList {
  readonly placed: PlacedSource[] = []
  readonly #paths: SourcePaths
  readonly #folders = new FolderListings()
  readonly #entries = new Map<string, Entry>()
  readonly #named = new Map<string, NamedSource>()
  #namesInRoot: ReadonlySet<string> | undefined

  constructor(paths: SourcePaths) {
    this.#paths = paths
  }

  get entries(): Entry[] {
    return [...this.#entries.values()]
  }

  get named(): NamedSource[] {
    return [...this.#named.values()]
  }

  /** Adds each file that the use can mean at run time. Gives the error if there is none. */
  addUse(use: Use & { readonly line?: number }, template: string): Error | undefined {
    const path = use.source.replaceAll('\\', '/')
    const fromRoot = RELATIVE.test(path) ? posix.normalize(path) : path
    const add = (resolved: string): Error | undefined => {
      // Resolving a path takes the slash off a folder.
      const source = isFolderRequest(use) ? folderSource(resolved) : resolved
      const meant = source === use.source ? use : { ...use, source }
      const error = this.add(meant, template)
      this.#noteIdentifier(meant, template, use.line ?? 1)
      return error
    }
    if (use.relativeTo === 'import') return add(this.#paths.sourceOfImport(path, template) ?? path)
    if (use.relativeTo === 'root' || !RELATIVE.test(path)) return add(fromRoot)

    const error = add(this.#paths.fileAt(template).sourceBeside(path))
    if (use.relativeTo === 'template') return error
    // A failed search is slow, as it looks through packages and for a suggestion, so the usual miss is caught first.
    if (error === undefined && !this.#mayBeUnderRoot(fromRoot)) return undefined
    return add(fromRoot) && error
  }

  /** Gives the error if the source leads to no file that may be published. */
  add(
    use: Omit<Entry, 'file'> & Partial<Use> & { readonly line?: number },
    template?: string,
  ): Error | undefined {
    const { kind, source, maybeInline, asModule, isMapped, isAnyFile } = use
    const key = `${kind} ${source}`
    const known = this.#entries.get(key)
    try {
      const declaredIn = known || !template ? undefined : this.#paths.sourceOf(template)
      this.#entries.set(key, {
        kind,
        source,
        file:
          known?.file ??
          this.#paths.locate({ kind, identifier: source, source, declaredIn, isAnyFile }, this.#folders),
        maybeInline: maybeInline || known?.maybeInline === true,
        asModule: asModule || known?.asModule === true,
        ...((isMapped || known?.isMapped) && { isMapped: true }),
        ...((isAnyFile || known?.isAnyFile) && { isAnyFile: true }),
      })
      const file = kind === 'script' && !isAnyFile && !use.isHint && this.#entries.get(key)?.file
      if (file && template) this.placed.push({ line: 1, ...use, file, template })
      return undefined
    } catch (error) {
      if (error instanceof PagewrightError) return error
      throw error
    }
  }

  /** The branches of a conditional share their place, and so become one `NamedSource`. */
  #noteIdentifier({ kind, identifier, source, offset }: Use, template: string, line: number): void {
    if (!identifier) return
    const file = this.#entries.get(`${kind} ${source}`)?.file
    if (file === undefined) return
    const place = `${offset} ${template}`
    const files = [...(this.#named.get(place)?.files ?? []), file]
    this.#named.set(place, { kind, identifier, files, template, line })
  }

  #mayBeUnderRoot(path: string): boolean {
    this.#namesInRoot ??= new Set(readdirSync(this.#paths.root).map(looseName))
    const [first = ''] = path.split('/', 1)
    return this.#namesInRoot.has(looseName(first))
  }
}

/** Some file systems ignore case, and how an umlaut is composed. */
function looseName(name: string): string {
  return name.normalize().toLowerCase()
}
