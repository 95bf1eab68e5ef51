import { SourceMap } from 'node:module'
import { fileURLToPath } from 'node:url'

/** A stylesheet as plain CSS. */
export interface CompiledStyle {
  readonly css: string
  /**
   * A source map for each step so far, the last step first; none while `css` is the file's own text. Sources are
   * `file:` URLs, and that of the file itself stands for the result of the step before.
   */
  readonly maps: readonly string[]
  /** Tailwind has rewritten the URLs of imported files to start at this one. */
  readonly hasRebasedUrls?: boolean | undefined
}

/** Where something was written. `file` is absolute; lines and columns count from 1. */
export interface Origin {
  readonly file: string
  readonly line?: number | undefined
  readonly column?: number | undefined
}

export type Bases = readonly [Origin, ...Origin[]]

/** Leads from places in the compiled CSS of `file` back to its sources. */
export class Origins {
  readonly #file: string
  readonly #style: CompiledStyle
  #maps: SourceMap[] | undefined

  constructor(file: string, style: CompiledStyle) {
    this.#file = file
    this.#style = style
  }

  /** Without a column, of the last thing on the line. */
  at(line?: number, column?: number): Origin {
    this.#maps ??= this.#style.maps.map((map) => new SourceMap(JSON.parse(map)))
    let origin: Origin = { file: this.#file, line, column }
    for (const map of this.#maps) {
      if (origin.file !== this.#file || origin.line === undefined) break
      const entry = map.findEntry(origin.line - 1, (origin.column ?? Number.MAX_SAFE_INTEGER) - 1)
      if (!('originalSource' in entry) || !entry.originalSource?.startsWith('file:'))
        return { file: this.#file }
      origin = {
        file: fileURLToPath(entry.originalSource),
        line: entry.originalLine + 1,
        column: entry.originalColumn + 1,
      }
    }
    return origin
  }

  /**
   * The files at which a relative URL may start, likeliest first: the one that holds the URL, the one that holds
   * its rule (and so called the mixin), and the compiled file itself. `ruleLine` is where that rule opens.
   */
  basesOfUrl(line: number, column?: number, ruleLine = line): Bases {
    const written = this.at(line, column)
    if (this.#style.maps.length === 0) return [written]
    const entry = { file: this.#file }
    if (this.#style.hasRebasedUrls && written.file !== this.#file) return [entry, written]
    return [written, this.at(ruleLine), entry]
  }
}
