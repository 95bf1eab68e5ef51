import { type Asset, describeAsset, isScript } from '../../asset-collector/index.ts'
import { didYouMean, OrderError } from '../../base/errors/index.ts'
import { orderByDependencies } from '../../events/index.ts'
import { isInclude } from '../declarations/include.ts'

/**
 * Honours `after`. A dependency that stands later in the document moves to just before the first asset that needs
 * it, which is how it gets from the footer into the head. The groups are given in document order.
 */
export function applyAfter<Name extends string>(
  groups: Readonly<Record<Name, readonly Asset[]>>,
  isUnfinished: boolean,
): Record<Name, Asset[]> {
  const entries = Object.entries<readonly Asset[]>(groups)
  const all = entries.flatMap(([, assets]) => assets)
  const scripts = byIdentifier(all.filter(isScript))
  const styles = byIdentifier(all.filter((asset) => !isScript(asset)))

  const indexFor = (asset: Asset): Map<string, Asset[]> => (isScript(asset) ? scripts : styles)
  const lacksDependency = (asset: Asset): boolean =>
    isUnfinished && [asset.options.after ?? []].flat().some((identifier) => !indexFor(asset).has(identifier))
  const waiting = new Set<Asset>()
  // Assets come here after their dependencies, so waiting passes on to all that need a waiting one.
  const isReady = (asset: Asset): boolean => {
    if (!isUnfinished) return true
    const waits =
      lacksDependency(asset) || dependenciesOf(asset, indexFor(asset)).some((other) => waiting.has(other))
    if (waits) waiting.add(asset)
    return !waits
  }

  const withDependencies = orderByDependencies<Asset>(
    (asset) => (lacksDependency(asset) ? [] : dependenciesOf(asset, indexFor(asset))),
    (cycle) => {
      const identifiers = cycle.map(({ identifier }) => identifier)
      const message = `These assets wait for each other: "${identifiers.join('" after "')}". Remove one "after".`
      return new OrderError(3004, message, { identifiers })
    },
  )
  const ordered = entries.map(([name, assets]) => [name, assets.flatMap(withDependencies).filter(isReady)])
  return Object.fromEntries(ordered)
}

function byIdentifier(assets: readonly Asset[]): Map<string, Asset[]> {
  const index = new Map<string, Asset[]>()
  for (const asset of assets) {
    const joined = (isInclude(asset) && asset.joined) || []
    for (const name of [asset.identifier, ...joined]) index.set(name, [...(index.get(name) ?? []), asset])
  }
  return index
}

function dependenciesOf(asset: Asset, index: ReadonlyMap<string, readonly Asset[]>): Asset[] {
  return [asset.options.after ?? []].flat().flatMap((identifier) => {
    const named = index.get(identifier)
    if (named === undefined) {
      const where = asset.options.declaredIn ? ` (${asset.options.declaredIn})` : ''
      const hint = didYouMean(identifier, index.keys()) || ' Add it wherever this one is added.'
      const message = `${describeAsset(asset)}${where} comes after "${identifier}", but the page has no such ${isScript(asset) ? 'script' : 'stylesheet'}.${hint}`
      throw new OrderError(3005, message, { identifiers: [asset.identifier, identifier] })
    }
    // A file and its inline code may share an identifier, and one may then come after the other.
    return named.length > 1 ? named.filter((other) => other !== asset) : named
  })
}
