import { SourceMap } from 'node:module'
import { fileURLToPath } from 'node:url'

/** A stylesheet as plain CSS. */
export interface CompiledStyle {
  readonly css: string
  /** A source map as JSON, whose sources are `file:` URLs. Absent while `css` is the file's own text. */
  readonly map?: string | undefined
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
  #map: SourceMap | undefined

  constructor(file: string, style: CompiledStyle) {
    this.#file = file
    this.#style = style
  }

  at(line?: number, column?: number): Origin {
    const file = this.#file
    const { map } = this.#style
    if (map === undefined) return { file, line, column }
    if (line === undefined) return { file }
    this.#map ??= new SourceMap(JSON.parse(map))
    const entry = this.#map.findEntry(line - 1, column === undefined ? Number.MAX_SAFE_INTEGER : column - 1)
    if (!('originalSource' in entry) || !entry.originalSource?.startsWith('file:')) return { file }
    return {
      file: fileURLToPath(entry.originalSource),
      line: entry.originalLine + 1,
      column: entry.originalColumn + 1,
    }
  }

  /**
   * The files at which a relative URL may start, likeliest first: the one that holds the URL, the one that holds
   * its rule (and so called the mixin), and the compiled file itself. `ruleLine` is where that rule opens.
   */
  basesOfUrl(line: number, column?: number, ruleLine = line): Bases {
    const written = this.at(line, column)
    if (this.#style.map === undefined) return [written]
    const entry = { file: this.#file }
    if (this.#style.hasRebasedUrls && written.file !== this.#file) return [entry, written]
    return [written, this.at(ruleLine), entry]
  }
}
