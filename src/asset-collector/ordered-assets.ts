import { type Asset, type AssetType, declareAsset } from './asset.ts'

/** A collector's assets by type and identifier, and its import map. */
export type AssetLists = Record<AssetType, Map<string, Asset>> & { importMap: Map<string, string> }

/** A collector's lists, as far as a view rearranges them. */
export class OrderedAssets {
  /** A function, because `updateState()` gives the collector new lists. */
  readonly #lists: () => AssetLists

  constructor(lists: () => AssetLists) {
    this.#lists = lists
  }

  all(): Asset[] {
    return assetsIn(this.#lists())
  }

  /** Does nothing for an asset that was removed. */
  moveToEnd({ type, identifier }: Asset): void {
    const list = this.#lists()[type]
    const asset = list.get(identifier)
    if (asset !== undefined && list.delete(identifier)) list.set(identifier, asset)
  }

  /** Lays the declaration over the present one again. Does nothing for an asset that was removed. */
  repeat({ type, identifier, source, attributes, options }: Asset): void {
    const { [type]: list, importMap } = this.#lists()
    const present = list.get(identifier)
    if (present === undefined) return
    if (importMap.get(identifier) === present.source) importMap.set(identifier, source)
    list.set(identifier, declareAsset(type, identifier, source, attributes, options, present))
  }
}

export function assetsIn({
  javaScript,
  inlineJavaScript,
  styleSheet,
  inlineStyleSheet,
}: AssetLists): Asset[] {
  const assets: Asset[] = []
  for (const list of [javaScript, inlineJavaScript, styleSheet, inlineStyleSheet]) {
    if (list.size > 0) assets.push(...list.values())
  }
  return assets
}
