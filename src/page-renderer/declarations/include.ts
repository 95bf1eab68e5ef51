import { type Asset, type AssetType, declareAsset, isCode } from '../../asset-collector/index.ts'
import { rejectUnknownOptions } from '../../base/errors/index.ts'
import type { Attributes } from '../../base/html/index.ts'

/** The options of the PageRenderer's inline code, which its files take too. */
export interface BlockOptions {
  /** Leads its own list. Of several, the last one added comes first. */
  forceOnTop?: boolean | undefined
  /** `false` exempts it when the page's compression is on. */
  compress?: boolean | undefined
  /** `false` keeps the page's Content Security Policy from allowing it. */
  useNonce?: boolean | undefined
  /** Any other attributes. They win over the named options. */
  tagAttributes?: Attributes | undefined
}

export interface FileOptions extends BlockOptions {
  /** Keeps its own tag when the page's concatenation is on. */
  excludeFromConcatenation?: boolean | undefined
  /** Markup around the tag, with `splitChar` in the tag's place. */
  allWrap?: string | undefined
  /** Default: `|`. */
  splitChar?: string | undefined
  /** Embeds the built file instead of linking it. */
  inline?: boolean | undefined
  /** Leaves the source as written. */
  external?: boolean | undefined
  integrity?: string | undefined
  crossorigin?: string | undefined
}

/** The options of `addJsFile()`, `addJsLibrary()` and their footer variants. */
export interface JsFileOptions extends FileOptions {
  type?: string | undefined
  async?: boolean | undefined
  defer?: boolean | undefined
  nomodule?: boolean | undefined
}

/** The options of `addCssFile()` and `addCssLibrary()`. */
export interface CssFileOptions extends FileOptions {
  rel?: string | undefined
  media?: string | undefined
  title?: string | undefined
}

/** The PageRenderer's lists, with the type of asset that each holds. */
export const INCLUDE_LISTS = {
  cssLibraries: 'styleSheet',
  cssFiles: 'styleSheet',
  cssBlocks: 'inlineStyleSheet',
  jsLibraries: 'javaScript',
  jsFiles: 'javaScript',
  jsBlocks: 'inlineJavaScript',
  jsFooterLibraries: 'javaScript',
  jsFooterFiles: 'javaScript',
  jsFooterBlocks: 'inlineJavaScript',
} as const satisfies Record<string, AssetType>

export type IncludeList = keyof typeof INCLUDE_LISTS

/** An asset in one of the PageRenderer's own lists. */
export interface Include extends Asset {
  readonly list: IncludeList
  readonly forceOnTop: boolean
  readonly compress: boolean
  readonly concatenate: boolean
  readonly wrap: readonly [before: string, after: string] | null
  /** The identifiers of the files that were concatenated onto this one. */
  readonly joined?: readonly string[]
}

const BLOCK_OPTIONS = ['forceOnTop', 'compress', 'useNonce', 'tagAttributes']
const FILE_OPTIONS = [
  ...BLOCK_OPTIONS,
  'excludeFromConcatenation',
  'allWrap',
  'splitChar',
  'inline',
  'external',
]
const ATTRIBUTE_OPTIONS = {
  javaScript: ['type', 'async', 'defer', 'nomodule', 'integrity', 'crossorigin'],
  styleSheet: ['rel', 'media', 'title', 'integrity', 'crossorigin'],
  inlineJavaScript: [],
  inlineStyleSheet: [],
} as const

export function declareInclude(
  list: IncludeList,
  name: string,
  source: string,
  options: JsFileOptions & CssFileOptions = {},
): Include {
  const type = INCLUDE_LISTS[list]
  const attributeOptions = ATTRIBUTE_OPTIONS[type]
  const known = isCode({ type }) ? BLOCK_OPTIONS : [...FILE_OPTIONS, ...attributeOptions]
  rejectUnknownOptions(`The page's "${name}"`, options, known)

  const named = attributeOptions
    .filter((option) => options[option])
    .map((option) => [option, options[option]])
  const attributes = { ...Object.fromEntries(named), ...options.tagAttributes }
  const { inline, external, useNonce } = options
  const [before = '', after = ''] = options.allWrap?.split(options.splitChar || '|') ?? []
  return {
    ...declareAsset(type, name, source, attributes, { inline, external, useNonce }),
    list,
    forceOnTop: Boolean(options.forceOnTop),
    compress: options.compress !== false,
    concatenate: !options.excludeFromConcatenation,
    wrap: options.allWrap ? [before, after] : null,
  }
}

/** Two includes with the same key are the same. Head and footer share their files and blocks, but not libraries. */
export function includeKey({ list, identifier }: Include): string {
  if (list === 'jsLibraries' || list === 'jsFooterLibraries') return `${list} ${identifier.toLowerCase()}`
  return `${list.replace('Footer', '')} ${identifier}`
}

export function isInclude(asset: Asset): asset is Include {
  return 'list' in asset
}
