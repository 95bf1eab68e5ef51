import { UsageError } from '../base/errors/index.ts'
import { type Attributes, normalizeAttributes } from '../base/html/index.ts'

const LOAD_TIMES = ['visible', 'idle', 'interaction'] as const

/** How and where an asset is rendered: the last argument of `addJavaScript()` and its siblings. */
export interface AssetOptions {
  /** A script goes to the head instead of the end of the body; a stylesheet goes before the others. */
  readonly priority?: boolean | undefined
  /** Identifiers of the assets that must come first: scripts for a script, stylesheets for a stylesheet. */
  readonly after?: string | readonly string[] | undefined
  /** Fetches a script only when its element is in view or is used, or when the browser is idle. */
  readonly load?: (typeof LOAD_TIMES)[number] | undefined
  /** A CSS selector for the elements that `load` watches. By default, `TownMap.ts` watches `.town-map`. */
  readonly watch?: string | undefined
  /** Embeds the built file in the page instead of linking it. */
  readonly inline?: boolean | undefined
  /** Leaves the source as written: it is neither looked up nor built. */
  readonly external?: boolean | undefined
  /** `false` keeps the page's Content Security Policy from allowing the asset: it gets no nonce and no hash. */
  readonly useNonce?: boolean | undefined
  /** The template or module that asks for the asset, for error messages. */
  readonly declaredIn?: string | undefined
}

/** The options that Pagewright reads. Any others are kept for listeners. */
export const ASSET_OPTION_NAMES: readonly (keyof AssetOptions)[] = [
  'priority',
  'after',
  'load',
  'watch',
  'inline',
  'external',
  'useNonce',
  'declaredIn',
]

/** Which of the collector's four lists an asset is in. */
export type AssetType = 'javaScript' | 'inlineJavaScript' | 'styleSheet' | 'inlineStyleSheet'

/** One declaration. It never changes: adding its identifier again makes a new one. */
export interface Asset {
  readonly type: AssetType
  readonly identifier: string
  /** A path or URL, or the code itself for the inline types. */
  readonly source: string
  readonly attributes: Attributes
  readonly options: AssetOptions & Readonly<Record<string, unknown>>
}

/** Shared by all assets without attributes or options, so that "none" is a quick comparison. */
export const NONE: Readonly<Record<string, never>> = Object.freeze({})

const LABELS: Readonly<Record<AssetType, string>> = {
  javaScript: 'Script',
  inlineJavaScript: 'Inline script',
  styleSheet: 'Stylesheet',
  inlineStyleSheet: 'Inline stylesheet',
}

export function isScript({ type }: Pick<Asset, 'type'>): boolean {
  return type === 'javaScript' || type === 'inlineJavaScript'
}

export function isCode({ type }: Pick<Asset, 'type'>): boolean {
  return type === 'inlineJavaScript' || type === 'inlineStyleSheet'
}

/** Unique in a collector, where a script and a stylesheet may share an identifier. */
export function assetKey({ type, identifier }: Asset): string {
  return `${type} ${identifier}`
}

/** How messages name an asset: `Stylesheet "card"`. */
export function describeAsset({ type, identifier }: Pick<Asset, 'type' | 'identifier'>): string {
  return `${LABELS[type]} "${identifier}"`
}

/** Whether a declaration says nothing that the `earlier` one does not. Most are the next use of one component. */
export function isRepeat(
  earlier: Asset,
  source: string,
  attributes: Attributes | undefined,
  options: AssetOptions | undefined,
): boolean {
  return (
    earlier.source === source &&
    (attributes === undefined || agrees(attributes, earlier.attributes)) &&
    (options === undefined || agrees(options, earlier.options))
  )
}

function agrees(given: object, known: Readonly<Record<string, unknown>>): boolean {
  if (typeof given !== 'object' || Array.isArray(given)) return false
  for (const name in given) {
    if (known[name] === undefined || known[name] !== given[name as keyof object]) return false
  }
  return true
}

/** Checks a declaration and lays it over the `earlier` one with its identifier: only what is given overwrites. */
export function declareAsset(
  type: AssetType,
  identifier: string,
  source: string,
  attributes?: Attributes,
  options?: AssetOptions,
  earlier?: Asset,
): Asset {
  if (typeof identifier !== 'string') {
    const message = `${LABELS[type]}: the identifier must be a string, not ${typeof identifier}.`
    throw new UsageError(1301, message, { identifier })
  }
  if (typeof source !== 'string' || (source === '' && !isCode({ type }))) {
    const wanted = isCode({ type }) ? 'its code as a string' : 'a path or URL as its source'
    const message = `${describeAsset({ type, identifier })} needs ${wanted}, not ${source === '' ? '""' : typeof source}.`
    throw new UsageError(1302, message, { identifier })
  }
  const asset = {
    type,
    identifier,
    source,
    attributes: earlier?.attributes ?? NONE,
    options: earlier?.options ?? NONE,
  }
  if (hasEntries(attributes, asset)) {
    const given = normalizeAttributes(attributes, describeAsset(asset))
    asset.attributes = asset.attributes === NONE ? given : { ...asset.attributes, ...given }
  }
  if (hasEntries(options, asset)) asset.options = mergeOptions(asset, options)
  return asset
}

function hasEntries<Given extends object>(given: Given | undefined, asset: Asset): given is Given {
  if (given === undefined || given === null) return false
  if (typeof given !== 'object' || Array.isArray(given)) {
    const message = `${describeAsset(asset)}: attributes and options must be objects.`
    throw new UsageError(1303, message, { identifier: asset.identifier })
  }
  for (const _ in given) return true
  return false
}

function mergeOptions(asset: Asset, options: AssetOptions): Asset['options'] {
  const merged: Record<string, unknown> = { ...asset.options }
  for (const name of Object.keys(options)) {
    const value = options[name as keyof AssetOptions]
    if (value !== undefined && name !== '__proto__') merged[name] = value
  }
  if (options.after !== undefined) {
    const after = [options.after ?? []].flat()
    if (after.some((identifier) => typeof identifier !== 'string')) {
      const message = `${describeAsset(asset)}: "after" must be an identifier or a list of them.`
      throw new UsageError(1304, message, { identifier: asset.identifier })
    }
    merged.after = after
  }
  checkLoadOptions(asset, options)
  return merged
}

function checkLoadOptions(asset: Asset, { load, watch }: AssetOptions): void {
  if (load === undefined && watch === undefined) return
  const details = { identifier: asset.identifier }
  if (!isScript(asset)) {
    const message = `${describeAsset(asset)}: only scripts take "load" and "watch". CSS is always loaded at once.`
    throw new UsageError(8200, message, details)
  }
  if (load !== undefined && !LOAD_TIMES.includes(load)) {
    const message = `${describeAsset(asset)}: "load" cannot be "${String(load)}". Use one of ${LOAD_TIMES.join(', ')}.`
    throw new UsageError(8201, message, details)
  }
  if (watch !== undefined && (typeof watch !== 'string' || watch.trim() === '')) {
    const message = `${describeAsset(asset)}: "watch" must be a CSS selector, such as ".map".`
    throw new UsageError(8202, message, details)
  }
}
