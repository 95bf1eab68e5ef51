import { type Asset, isScript } from '../asset-collector/index.ts'
import { isUrl, type SourceRequest } from '../pipeline/index.ts'

/** What to ask the resolver for a file asset, or `undefined` when its source stays as written. */
export function sourceRequest(asset: Asset): SourceRequest | undefined {
  const { identifier, source, options } = asset
  if (options.external || isUrl(source)) return undefined
  return { kind: isScript(asset) ? 'script' : 'style', identifier, source, declaredIn: options.declaredIn }
}
