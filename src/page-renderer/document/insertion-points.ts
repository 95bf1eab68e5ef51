import type { Token } from './tokenizer.ts'

/** The places in a document that matter for filling it, as string positions. */
export interface InsertionPoints {
  /** The `<html>` start tag, if there is one before any content. */
  readonly htmlTag: Token | undefined
  /** The head's own `title`, `meta`, `link` and `script` elements. Empty unless they were asked for. */
  readonly headElements: readonly Token[]
  readonly headEnd: number
  readonly bodyEnd: number
  /** Nothing before `bodyEnd` starts the body, so a script put there would still belong to the head. */
  readonly needsBodyTag: boolean
}

/** The names of the elements in `headElements`. */
export const COLLECTED_ELEMENTS: ReadonlySet<string> = new Set(['title', 'meta', 'link', 'script'])
