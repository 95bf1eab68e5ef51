import type { SourceKind } from '../pipeline/index.ts'

/** A local file that a template, server code or the `entries` option names. */
export interface Entry {
  readonly kind: SourceKind
  /** The source as the resolver will be asked for it, with forward slashes and without `./`. */
  readonly source: string
  /** The real path of the file or folder. Several sources can lead to one file. */
  readonly file: string
  /** Some use of it says `inline`, or has options that cannot be read from the text. */
  readonly maybeInline: boolean
  /** Some use of it asks for a module, whatever the file holds. */
  readonly asModule: boolean
  /** Some use of it puts it into the import map, or prints its URL. */
  readonly isMapped?: boolean
  /** As in a `SourceRequest`. */
  readonly isAnyFile?: boolean
}

/** A literal source that leads to no file that may be published. */
export interface BrokenSource {
  readonly error: Error
  /** The absolute path of the file that names it. */
  readonly template: string
  readonly line: number
}

/** A place that gives a source a literal identifier. */
export interface NamedSource {
  readonly kind: SourceKind
  readonly identifier: string
  /** The real paths of the files that it can mean. */
  readonly files: readonly string[]
  readonly template: string
  readonly line: number
}

/** A place that puts a script on a page. */
export interface PlacedSource extends Pick<Entry, 'source' | 'file' | 'asModule' | 'isMapped'> {
  readonly identifier?: string | undefined
  /** The branches of a conditional share it. A component's own script has none. */
  readonly offset?: number
  readonly template: string
  readonly line: number
}

export interface Discovery {
  readonly placed: readonly PlacedSource[]
  readonly named: readonly NamedSource[]
  readonly entries: readonly Entry[]
  readonly broken: readonly BrokenSource[]
  /** The absolute paths of all files that were scanned. */
  readonly scanned: readonly string[]
  /** Sentences for the log, such as that a pattern matches nothing. */
  readonly warnings: readonly string[]
}
