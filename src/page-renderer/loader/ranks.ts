import { type Asset, isCode, isScript } from '../../asset-collector/index.ts'
import type { Attributes } from '../../base/html/index.ts'
import { isInclude } from '../declarations/include.ts'

/** The attribute by which the loader finds the place of a fragment's stylesheet among those of the page. */
export const RANK = 'data-rank'

/** The groups of stylesheets in document order. src/client/sheets.ts puts hand-written ones at 0 and 9. */
const RANKS = {
  libraries: 1,
  priorityFiles: 2,
  pageFiles: 3,
  /** The usual one, which is not written. */
  files: 4,
  imported: 5,
  pageBlocks: 6,
  priorityBlocks: 7,
  blocks: 8,
  footerFiles: 10,
  footerBlocks: 11,
}

/** For the stylesheets that scripts import. */
export const IMPORTED_RANK: Attributes = Object.freeze({ [RANK]: RANKS.imported })

export function rankIn(attributes: Readonly<Record<string, unknown>>): number {
  return Number(attributes[RANK] ?? RANKS.files)
}

/** Gives each stylesheet of one list its rank. They never fall, also where `after` has moved one out of its group. */
export function withRanks(assets: readonly Asset[], list: 'files' | 'blocks' | 'footer'): Asset[] {
  let rank = list === 'blocks' ? RANKS.pageBlocks : 0
  return assets.map((asset) => {
    if (isScript(asset)) return asset
    rank = Math.max(rank, list === 'footer' ? footerRankOf(asset) : headRankOf(asset))
    return rank === RANKS.files ? asset : { ...asset, attributes: { ...asset.attributes, [RANK]: rank } }
  })
}

function footerRankOf(asset: Asset): number {
  return isCode(asset) ? RANKS.footerBlocks : RANKS.footerFiles
}

function headRankOf(asset: Asset): number {
  if (isInclude(asset)) {
    if (isCode(asset)) return RANKS.pageBlocks
    return asset.list === 'cssLibraries' ? RANKS.libraries : RANKS.pageFiles
  }
  if (isCode(asset)) return asset.options.priority ? RANKS.priorityBlocks : RANKS.blocks
  return asset.options.priority ? RANKS.priorityFiles : RANKS.files
}
