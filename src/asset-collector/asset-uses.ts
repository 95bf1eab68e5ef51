import { type Asset, assetKey } from './asset.ts'

/** How often one asset was asked for, with which sources, and by which templates. */
export interface Uses {
  readonly count: number
  readonly sources: readonly string[]
  readonly templates: readonly string[]
}

export type SavedUses = readonly (readonly [key: string, uses: Uses])[]

/** The inspector's tally. It is saved with the collector's state, so a cache hit counts like the render it stands for. */
export class AssetUses {
  readonly #byAsset = new Map<string, Uses>()

  note(asset: Asset): void {
    this.#add(assetKey(asset), oneUseOf(asset))
  }

  of(asset: Asset): Uses | undefined {
    return this.#byAsset.get(assetKey(asset))
  }

  save(): SavedUses {
    return [...this.#byAsset]
  }

  /** Assets that were saved without a tally count once each. */
  merge(saved: SavedUses | undefined, assets: readonly Asset[]): void {
    if (saved === undefined) for (const asset of assets) this.note(asset)
    else for (const [key, uses] of saved) this.#add(key, uses)
  }

  #add(key: string, more: Uses): void {
    const { count = 0, sources = [], templates = [] } = this.#byAsset.get(key) ?? {}
    this.#byAsset.set(key, {
      count: count + more.count,
      sources: [...new Set([...sources, ...more.sources])],
      templates: [...new Set([...templates, ...more.templates])],
    })
  }
}

function oneUseOf({ source, options: { declaredIn } }: Asset): Uses {
  return { count: 1, sources: [source], templates: declaredIn === undefined ? [] : [declaredIn] }
}
