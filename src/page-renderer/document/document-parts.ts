/** A page's markup in the pieces that can stand apart, in their usual order. */
export interface MarkupPieces {
  readonly styles: string
  readonly headScripts: string
  readonly headData: string
  readonly bodyScripts: string
  readonly ending: string
}

/** The markers that `asset.place()` has printed, and what goes there. */
export interface Places {
  readonly css: string | undefined
  readonly scripts: string | undefined
  readonly markup: MarkupPieces
  /** The marker is not in the HTML, or stands where no tag would work. */
  onUnused(name: 'css' | 'scripts'): void
}

/** What a page puts into a document. All markup is finished and escaped. */
export interface DocumentParts {
  /** For the end of the head, or the start of a fragment. */
  readonly head: string
  /** For the end of the body, or the end of a fragment. */
  readonly footer: string
  /** Where it is present, it takes the place of `head` and `footer`. */
  readonly places?: Places | undefined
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
