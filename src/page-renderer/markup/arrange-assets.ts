import type { Asset, AssetCollector } from '../../asset-collector/index.ts'
import { isPresent } from '../../base/html/index.ts'
import type { Include, IncludeList } from '../declarations/include.ts'
import { applyAfter } from './apply-after.ts'

/** Which of the collector's stylesheets without priority go to the end of the body instead of the head. */
export type FooterStyles = 'none' | 'inline' | 'all'

/** A page's assets in document order. The styles that scripts import go between the first two groups. */
export interface Arrangement {
  readonly styleFiles: readonly Asset[]
  readonly styleBlocks: readonly Asset[]
  readonly headScripts: readonly Asset[]
  readonly footer: readonly Asset[]
}

export interface ArrangeOptions {
  readonly footerStyles: FooterStyles
  readonly moveJsFromHeaderToFooter: boolean
  /** More assets may come, so one whose dependency is missing waits instead of failing. */
  readonly isUnfinished: boolean
}

export type IncludeLists = Partial<Record<IncludeList, Include[]>>

interface Groups {
  readonly priority: readonly Asset[]
  readonly other: readonly Asset[]
  readonly usesAfter: boolean
}

const EMPTY: readonly Asset[] = []
const NO_GROUPS: Groups = { priority: EMPTY, other: EMPTY, usesAfter: false }

export function groupIncludes(includes: Iterable<Include>): IncludeLists {
  const lists: IncludeLists = {}
  for (const include of includes) {
    const list = lists[include.list] ?? []
    lists[include.list] = list
    if (include.forceOnTop) list.unshift(include)
    else list.push(include)
  }
  return lists
}

/** Decides where each asset goes. This is the one place that knows the order of a page. */
export function arrangeAssets(
  collector: AssetCollector,
  own: IncludeLists,
  options: ArrangeOptions,
): Arrangement {
  const css = byPriority(collector.getStyleSheets())
  const inlineCss = byPriority(collector.getInlineStyleSheets())
  const js = byPriority(collector.getJavaScripts())
  const inlineJs = byPriority(collector.getInlineJavaScripts())

  const moved = options.moveJsFromHeaderToFooter ? own : {}
  const staying = options.moveJsFromHeaderToFooter ? {} : own
  const lateFiles = options.footerStyles === 'all'
  const lateBlocks = options.footerStyles !== 'none'

  const arrangement: Arrangement = {
    styleFiles: join(own.cssLibraries, css.priority, own.cssFiles, lateFiles ? EMPTY : css.other),
    styleBlocks: join(own.cssBlocks, inlineCss.priority, lateBlocks ? EMPTY : inlineCss.other),
    headScripts: join(staying.jsLibraries, staying.jsFiles, js.priority, staying.jsBlocks, inlineJs.priority),
    footer: join(
      lateFiles ? css.other : EMPTY,
      moved.jsLibraries,
      own.jsFooterLibraries,
      moved.jsFiles,
      own.jsFooterFiles,
      js.other,
      lateBlocks ? inlineCss.other : EMPTY,
      moved.jsBlocks,
      own.jsFooterBlocks,
      inlineJs.other,
    ),
  }
  const usesAfter = css.usesAfter || inlineCss.usesAfter || js.usesAfter || inlineJs.usesAfter
  return usesAfter ? applyAfter(arrangement, options.isUnfinished) : arrangement
}

/** The same page, with each of its local stylesheets in a `<style>` element. That would switch on one that is off. */
export function embedStyles(placed: Arrangement): Arrangement {
  const embed = (asset: Asset): Asset =>
    asset.type === 'styleSheet' && !isSwitchedOff(asset)
      ? { ...asset, options: { ...asset.options, inline: true } }
      : asset
  return { ...placed, styleFiles: placed.styleFiles.map(embed), footer: placed.footer.map(embed) }
}

function isSwitchedOff({ attributes: { rel, disabled } }: Asset): boolean {
  return isPresent(disabled) || /\balternate\b/i.test(String(rel))
}

function byPriority(assets: ReadonlyMap<string, Asset>): Groups {
  if (assets.size === 0) return NO_GROUPS
  const priority: Asset[] = []
  const other: Asset[] = []
  let usesAfter = false
  for (const asset of assets.values()) {
    if (asset.options.priority) priority.push(asset)
    else other.push(asset)
    usesAfter ||= asset.options.after !== undefined
  }
  return { priority, other, usesAfter }
}

function join(...lists: (readonly Asset[] | undefined)[]): readonly Asset[] {
  let joined = EMPTY
  for (const list of lists) {
    if (list !== undefined && list.length > 0) joined = joined === EMPTY ? list : joined.concat(list)
  }
  return joined
}
