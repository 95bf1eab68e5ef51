import { readdirSync } from 'node:fs'
import { dirname, posix, resolve } from 'node:path'
import { PagewrightError } from '../../errors/index.ts'
import type { SourcePaths } from '../../pipeline/index.ts'
import type { Entry } from './entry.ts'
import type { Use } from './use.ts'

const RELATIVE = /^\.\.?\//

/** Gathers the entries of one search, each kind and source once. */
export class EntryList {
  readonly #paths: SourcePaths
  readonly #entries = new Map<string, Entry>()
  #namesInRoot: ReadonlySet<string> | undefined

  constructor(paths: SourcePaths) {
    this.#paths = paths
  }

  get entries(): Entry[] {
    return [...this.#entries.values()]
  }

  /** Adds each file that the use can mean at run time. Gives the error if there is none. */
  addUse(use: Use, template: string): Error | undefined {
    const path = use.source.replaceAll('\\', '/')
    const fromRoot = RELATIVE.test(path) ? posix.normalize(path) : path
    const add = (source: string): Error | undefined => this.add({ ...use, source }, template)
    if (use.relativeTo === 'root' || !RELATIVE.test(path)) return add(fromRoot)

    const error = add(this.#paths.sourceOf(resolve(dirname(template), path)))
    if (use.relativeTo === 'template') return error
    // A failed search is slow, as it looks through packages and for a suggestion, so the usual miss is caught first.
    if (error === undefined && !this.#mayBeUnderRoot(fromRoot)) return undefined
    return add(fromRoot) && error
  }

  /** Gives the error if the source leads to no file that may be published. */
  add({ kind, source, maybeInline, asModule }: Omit<Entry, 'file'>, template?: string): Error | undefined {
    const key = `${kind} ${source}`
    const known = this.#entries.get(key)
    try {
      const declaredIn = known || !template ? undefined : this.#paths.sourceOf(template)
      this.#entries.set(key, {
        kind,
        source,
        file: known?.file ?? this.#paths.locate({ kind, identifier: source, source, declaredIn }),
        maybeInline: maybeInline || known?.maybeInline === true,
        asModule: asModule || known?.asModule === true,
      })
      return undefined
    } catch (error) {
      if (error instanceof PagewrightError) return error
      throw error
    }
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
