import type { Asset } from '../../asset-collector/index.ts'
import type { Attributes } from '../../base/html/index.ts'
import type { AssetKind } from '../../pipeline/index.ts'

/** `body` is the middle of a streamed page, and `lazy` is left to the loader. */
export type Place = 'head' | 'body' | 'footer' | 'lazy'

/** One element that was written. It has no `asset` when another one brought it along. */
export interface TracedElement {
  readonly asset: Asset | undefined
  readonly place: Place
  readonly kind: AssetKind
  /** Absent for inline code. */
  readonly url: string | undefined
  /** In bytes, for our own files and for inline code. */
  readonly size: number | undefined
  readonly attributes: Attributes
}

/** What happened on one page. It is kept only for the inspector and for Early Hints. */
export class PageTrace {
  readonly elements: TracedElement[] = []
  readonly cacheLookups: { readonly key: string; readonly outcome: 'hit' | 'miss' }[] = []
  readonly warnings = new Set<string>()
  #asset: Asset | undefined
  #place: Place = 'head'

  noteCache(key: string, outcome: 'hit' | 'miss'): void {
    this.cacheLookups.push({ key, outcome })
  }

  /** Says where the next elements go. */
  enter(place: Place): void {
    this.#place = place
  }

  /** Says whose the next elements are. */
  writeFor(asset: Asset | undefined): void {
    this.#asset = asset
  }

  noteElement(element: Omit<TracedElement, 'asset' | 'place'>): void {
    this.elements.push({ ...element, asset: this.#asset, place: this.#place })
  }
}
