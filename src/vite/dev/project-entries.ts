import { statSync } from 'node:fs'
import type { Logger } from '../../base/errors/index.ts'
import type { Entry, EntryFinder } from '../../discovery/index.ts'
import { isClassicScript, type SourceRequest } from '../../pipeline/index.ts'

/** The entries that the templates name now, and those that pages have asked for without being named. */
export class ProjectEntries {
  readonly #finder: EntryFinder
  readonly #logger: Logger
  readonly #computed = new Map<string, Entry>()
  readonly #verdicts = new Map<string, { readonly modified: number; readonly isClassic: boolean }>()
  #warnings: readonly string[] = []
  #discovered: Map<string, Entry> | undefined

  constructor(finder: EntryFinder, logger: Logger) {
    this.#finder = finder
    this.#logger = logger
  }

  /** Those that Vite compiles. */
  forVite(): Entry[] {
    const byFile = new Map([...this.#computed, ...this.#discover()])
    return [...byFile.values()].filter((entry) => this.isForVite(entry))
  }

  /** Vite would turn a classic script into a module, and its globals would be gone. */
  isForVite({ kind, file, asModule }: Entry): boolean {
    return kind === 'style' || (kind === 'script' && (asModule || !this.#isClassic(file)))
  }

  has(file: string): boolean {
    return this.#discover().has(file) || this.#computed.has(file)
  }

  /** The entry for a source that a page asks for. */
  entryFor({ kind, source, declaredIn }: SourceRequest, file: string): Entry {
    const known = this.#discover().get(file) ?? this.#computed.get(file)
    if (known) return known
    // A request can be quicker than the watcher's news of a template.
    this.forget()
    const fresh = this.#discover().get(file)
    if (fresh) return fresh

    const entry = { kind, source, file, maybeInline: false, asModule: false }
    this.#computed.set(file, entry)
    this.#logger.warn(
      `${source}${declaredIn ? ` (${declaredIn})` : ''} is named in no template that is scanned, so "vite build" ` +
        'will leave it out. In the Vite plugin, add the file that names it to "templates", or a computed source to "entries".',
    )
    return entry
  }

  /** Has the templates scanned again when they are next needed. */
  forget(): void {
    this.#discovered = undefined
  }

  #discover(): Map<string, Entry> {
    if (this.#discovered) return this.#discovered
    const byFile = new Map<string, Entry>()
    const { entries, warnings } = this.#finder.find()
    for (const warning of warnings.filter((text) => !this.#warnings.includes(text)))
      this.#logger.warn(warning)
    this.#warnings = warnings
    for (const entry of entries) {
      const other = byFile.get(entry.file) ?? entry
      byFile.set(entry.file, {
        ...entry,
        maybeInline: entry.maybeInline || other.maybeInline,
        asModule: entry.asModule || other.asModule,
      })
    }
    this.#discovered = byFile
    return byFile
  }

  #isClassic(file: string): boolean {
    const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs
    if (modified === undefined) return true
    const known = this.#verdicts.get(file)
    if (known?.modified === modified) return known.isClassic
    const isClassic = isClassicScript(file)
    this.#verdicts.set(file, { modified, isClassic })
    return isClassic
  }
}
