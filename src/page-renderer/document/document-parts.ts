/** What a page puts into a document. All markup is finished and escaped. */
export interface DocumentParts {
  /** For the end of the head, or the start of a fragment. */
  readonly head: string
  /** For the end of the body, or the end of a fragment. */
  readonly footer: string
  /** A whole `<title>` element. It takes the place of the document's own. */
  readonly title?: string | undefined
  /** For the `lang` attribute of `<html>`. Plain text, not yet escaped. */
  readonly language?: string | undefined
  /** `<meta>` tags by `attribute:name` in lower case, such as `name:description`. They replace those with that key. */
  readonly metaTags?: ReadonlyMap<string, string> | undefined
  /** A whole `<link rel="icon">`. It takes the place of the document's own. */
  readonly favicon?: string | undefined
  /** Writes the one import map, given the text of those that the head already has, which it replaces. */
  readonly importMap?: ((existing: readonly string[]) => string) | undefined
}
