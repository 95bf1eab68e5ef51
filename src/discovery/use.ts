import type { SourceKind } from '../pipeline/index.ts'

/**
 * Where `./…` starts. It is `either` when that depends on how the app sets its engine up. With `import`, the source is
 * the name of a package's file, which Node looks up from the template.
 */
export type RelativeTo = 'root' | 'template' | 'either' | 'import'

/** One place where a file names a literal local source. */
export interface Use {
  readonly kind: SourceKind
  /** As the helper receives it. */
  readonly source: string
  /** The identifier, where it is given as a literal. */
  readonly identifier?: string | undefined
  /** The index of the use in the scanned text. */
  readonly offset: number
  readonly relativeTo: RelativeTo
  readonly maybeInline: boolean
  readonly asModule: boolean
  /** It enters the import map, or its URL is printed. */
  readonly isMapped?: boolean
  /** As in a `SourceRequest`. */
  readonly isAnyFile?: boolean
  /** It is only preloaded. */
  readonly isHint?: boolean
  /** The page may work without such a file, so a missing one is no error. */
  readonly optional: boolean
}

/** Finds the uses in the text of one file. It never throws, and takes time in proportion to the text. */
export type Scanner = (text: string, file: string) => Use[]
