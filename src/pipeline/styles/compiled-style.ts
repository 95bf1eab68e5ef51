import { SourceMap } from 'node:module'
import { dirname, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

/** A stylesheet as plain CSS. */
export interface CompiledStyle {
  readonly css: string
  /**
   * A source map for each step so far, the last step first; none while `css` is the file's own text. Sources are
   * `file:` URLs, and that of the file itself stands for the result of the step before.
   */
  readonly maps: readonly string[]
  /** The files that Tailwind has inlined. It has rewritten their URLs to start at this one. */
  readonly rebased?: readonly string[] | undefined
}

/** Where something was written. `file` is absolute; lines and columns count from 1. */
export interface Origin {
  readonly file: string
  readonly line?: number | undefined
  readonly column?: number | undefined
}

/** One reading of a relative URL: as `path`, written at this place. */
export interface Reading extends Origin {
  readonly path: string
}

export type Readings = readonly [Reading, ...Reading[]]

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
  readingsOf(path: string, line: number, column?: number, ruleLine = line): Readings {
    const written = { ...this.at(line, column), path }
    const { maps, rebased } = this.#style
    if (maps.length === 0) return [written]
    if (rebased !== undefined) return [this.#fromNearest(rebased, written), written]
    return [written, { ...this.at(ruleLine), path }, { file: this.#file, path }]
  }

  /** The real folder of a linked package may be published only on behalf of a file in it. */
  #fromNearest(inlined: readonly string[], written: Reading): Reading {
    if (!written.path.startsWith('.')) return written
    const target = resolve(dirname(this.#file), written.path)
    const wayFrom = (file: string): string[] => relative(dirname(file), target).split(sep)
    const file = inlined.reduce(
      (best, next) => (wayFrom(next).length < wayFrom(best).length ? next : best),
      this.#file,
    )
    if (file === this.#file) return written.file === file ? written : { file, path: written.path }
    return {
      file,
      line: written.file === file ? written.line : undefined,
      path: `./${wayFrom(file).join('/')}`,
    }
  }
}
