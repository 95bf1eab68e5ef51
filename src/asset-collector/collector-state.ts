import { UsageError } from '../errors/index.ts'
import type { Asset } from './asset.ts'

export type MediaInformation = Readonly<Record<string, unknown>>

/** Everything in a collector, as JSON data. Lists keep the order, which objects with numeric keys would not. */
export interface CollectorState {
  readonly version: 1
  readonly assets: readonly Asset[]
  readonly importMap: readonly (readonly [specifier: string, source: string])[]
  readonly media: readonly (readonly [fileName: string, information: MediaInformation])[]
}

const TYPES: readonly unknown[] = ['javaScript', 'inlineJavaScript', 'styleSheet', 'inlineStyleSheet']

/** Checks the shape of stored state. The values in it are checked like those of any other call. */
export function checkCollectorState(state: CollectorState): void {
  const isPairs = (list: unknown): boolean => Array.isArray(list) && list.every(Array.isArray)
  const isValid =
    state?.version === 1 &&
    Array.isArray(state.assets) &&
    state.assets.every((asset) => TYPES.includes(asset?.type)) &&
    isPairs(state.importMap) &&
    isPairs(state.media)
  if (!isValid) {
    const message = 'This is not the state of an AssetCollector in format 1. Pass what getState() returned.'
    throw new UsageError(1306, message, { version: state?.version })
  }
}
