import { type Asset, isCode, isScript } from '../../asset-collector/index.ts'

/** The scripts with `load`, and those that come after one of them. `assets` are in the order in which they run. */
export function findPostponed(assets: readonly Asset[]): Asset[] {
  const postponed: Asset[] = []
  for (const asset of assets.filter(isScript)) {
    if (isLazy(asset) || postponed.some((earlier) => comesAfter(asset, earlier))) postponed.push(asset)
  }
  return postponed
}

/** What is loaded when `due` is: the postponed scripts that it needs, and those that only waited for any of these. */
export function loadedWith(due: Asset, postponed: readonly Asset[]): Asset[] {
  const group = new Set([due])
  for (const member of group) {
    for (const other of postponed) {
      if (comesAfter(member, other) || (!isLazy(other) && comesAfter(other, member))) group.add(other)
    }
  }
  return postponed.filter((asset) => group.has(asset))
}

/** By default `TownMap.ts` and `town-map/index.ts` watch `.town-map` and `<town-map>`, beside their `data-load`. */
export function selectorFor(asset: Asset): string {
  if (asset.options.watch !== undefined) return asset.options.watch
  const quoted = asset.identifier.replace(/["\\\n\r\f]/g, (char) => `\\${char.charCodeAt(0).toString(16)} `)
  const marked = `[data-load="${quoted}"]`
  const name = isCode(asset) ? '' : componentName(asset.source)
  if (!/^[a-z][\w-]*$/.test(name)) return marked
  return name.includes('-') ? `${marked},.${name},${name}` : `${marked},.${name}`
}

export function isLazy({ options }: Asset): boolean {
  return options.load !== undefined
}

function comesAfter({ options }: Asset, other: Asset): boolean {
  return [options.after].flat().includes(other.identifier)
}

function componentName(source: string): string {
  const [file = '', folder = ''] = source
    .replace(/[?#].*/s, '')
    .split('/')
    .reverse()
  const [stem = ''] = file.split('.')
  return (stem === 'index' ? folder : stem).replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase()
}
