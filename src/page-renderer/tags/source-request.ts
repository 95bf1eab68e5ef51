import { type Asset, isScript } from '../../asset-collector/index.ts'
import { type AssetKind, isUrl, type SourceRequest } from '../../pipeline/index.ts'

export type AssetRequest = SourceRequest & { readonly kind: AssetKind }

/** What to ask the resolver for a file asset, or `undefined` when its source stays as written. */
export function sourceRequest(asset: Asset): AssetRequest | undefined {
  const { identifier, source, options } = asset
  if (options.external || isUrl(source)) return undefined
  const kind = isScript(asset) ? 'script' : 'style'
  const preferClassic = kind === 'script' && asset.attributes.type === false
  return { kind, identifier, source, declaredIn: options.declaredIn, preferClassic }
}
