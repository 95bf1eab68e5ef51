import { type Asset, assetKey } from './asset.ts'
import type { OrderedAssets } from './ordered-assets.ts'

/**
 * Many engines render a view before its layout. This gives their assets the order that they would have had the other
 * way round: the layout's stand first, and where both name one asset, the view has the last word.
 */
export class ViewOrder {
  readonly #assets: OrderedAssets
  /** What was there before the view. It keeps its place. */
  readonly #earlier: readonly Asset[]
  /** While a layout renders: what the templates inside it asked for. */
  #inner: Map<string, Asset> | undefined
  /** The assets whose place is settled. */
  #placed: Set<string> | undefined
  #isInView = false

  constructor(assets: OrderedAssets) {
    this.#assets = assets
    this.#earlier = assets.all()
  }

  /** What comes from now on is from a layout around all that came since the view began. */
  startLayout(): void {
    this.endLayout()
    const earlier = new Set(this.#earlier)
    const inner = this.#assets.all().filter((asset) => !earlier.has(asset))
    this.#inner = new Map(inner.map((asset) => [assetKey(asset), asset]))
    this.#placed = new Set(this.#earlier.map(assetKey))
  }

  /** Whether the layout that has begun has any assets to go before. */
  get hasInnerAssets(): boolean {
    return this.#inner !== undefined && this.#inner.size > 0
  }

  /** A block of the view renders, or within that one of the layout's, until the result is called. */
  startBlock(isOfView = true): () => void {
    const outer = this.#isInView
    this.#isInView = isOfView
    return () => {
      this.#isInView = outer
    }
  }

  /** Hears of each declaration. */
  note(asset: Asset): void {
    if (this.#inner === undefined) return
    if (this.#isInView) this.#inner.set(assetKey(asset), asset)
    else this.#place(asset)
  }

  endLayout(): void {
    const inner = this.#inner
    this.#inner = undefined
    for (const asset of inner?.values() ?? []) {
      this.#place(asset)
      this.#assets.repeat(asset)
    }
  }

  #place(asset: Asset): void {
    const key = assetKey(asset)
    if (this.#placed?.has(key)) return
    this.#placed?.add(key)
    this.#assets.moveToEnd(asset)
  }
}
