import { UsageError } from '../base/errors/index.ts'
import type { Asset, AssetType } from './asset.ts'
import type { SavedUses } from './asset-uses.ts'

/** What `addMedia()` keeps about a file, such as its size. It must be JSON data to be cached. */
export type MediaInformation = Readonly<Record<string, unknown>>

export type ListName = AssetType | 'importMap' | 'media'

export type Removal = readonly [list: ListName, key: string]

/** Everything in a collector, as JSON data. Lists keep the order, which objects with numeric keys would not. */
export interface CollectorState {
  readonly version: 1
  readonly assets: readonly Asset[]
  readonly importMap: readonly (readonly [specifier: string, source: string])[]
  readonly media: readonly (readonly [fileName: string, information: MediaInformation])[]
  /** What was removed, so that merging also removes it where it was added outside a cached part. */
  readonly removed?: readonly Removal[]
  /** Present with the inspector. */
  readonly uses?: SavedUses
}

const TYPES: readonly unknown[] = ['javaScript', 'inlineJavaScript', 'styleSheet', 'inlineStyleSheet']
const LISTS: readonly unknown[] = [...TYPES, 'importMap', 'media']

/** Checks the shape of stored state. The values in it are checked like those of any other call. */
export function checkCollectorState(state: CollectorState): void {
  const isPairs = (list: unknown): boolean => Array.isArray(list) && list.every(Array.isArray)
  const isValid =
    state?.version === 1 &&
    Array.isArray(state.assets) &&
    state.assets.every((asset) => TYPES.includes(asset?.type)) &&
    isPairs(state.importMap) &&
    isPairs(state.media) &&
    (state.removed === undefined ||
      (isPairs(state.removed) && state.removed.every(([list]) => LISTS.includes(list)))) &&
    (state.uses === undefined || (isPairs(state.uses) && state.uses.every(hasLists)))
  if (!isValid) {
    const message = 'This is not the state of an AssetCollector in format 1. Pass what getState() returned.'
    throw new UsageError(1306, message, { version: state?.version })
  }
}

function hasLists([, uses]: SavedUses[number]): boolean {
  return Array.isArray(uses?.sources) && Array.isArray(uses.templates)
}
