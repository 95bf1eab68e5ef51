import { toBool, toInt } from '../../../languages/php/index.ts'
import { branchOf, childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, SiteRequest } from '../contract/index.ts'
import { renderRows, wrapRows } from './render-rows.ts'
import { readSelect } from './select-properties.ts'
import { selectionOf } from './select-records.ts'
import { listedPids } from './storage-pages.ts'

/** How far CONTENT looks up the rootline. */
interface Slide {
  readonly levels: number
  /** How many levels are added to the first. */
  readonly collect: number
  readonly isReversed: boolean
  /** Whether a level without content makes it go on. */
  readonly skipsEmpty: boolean
}

/** CONTENT: the records of a `select`, each rendered by `renderObj`. */
export async function renderContent(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  if (!(await cObj.checkIf(branchOf(conf, 'if')))) return ''
  const { request } = cObj
  const table = (await cObj.value(conf, 'table')).trim()
  const select = await readSelect(cObj, childrenOf(conf, 'select'))
  const slide = await slideOf(conf, cObj)

  let html = ''
  let { pidInList } = select.plain
  for (let level = 0; ; level++) {
    const selection = await selectionOf(request, table, { ...select, plain: { ...select.plain, pidInList } })
    const rows = (await selection.rows()).map((row) => ({ table, row }))
    const part = await renderRows(cObj, rows, conf, () => 'renderObj')
    html = slide.isReversed ? part + html : html + part
    if (level >= slide.levels || !(level < slide.collect || (part === '' && slide.skipsEmpty))) break
    pidInList = (await parentsOf(request, listedPids(request, pidInList))).join()
    if (pidInList === '') break
  }
  return wrapRows(cObj, html, conf)
}

async function slideOf(conf: Config, cObj: ContentObjectRenderer): Promise<Slide> {
  const options = childrenOf(conf, 'slide')
  const collect = levelsIn(await cObj.value(options, 'collect'))
  return {
    levels: levelsIn(await cObj.value(conf, 'slide')),
    collect,
    isReversed: toBool(await cObj.value(options, 'collectReverse')),
    skipsEmpty: collect === 0 || toBool(await cObj.value(options, 'collectFuzzy')),
  }
}

function levelsIn(value: string): number {
  return toInt(value) < 0 ? Number.POSITIVE_INFINITY : toInt(value)
}

/** Through the rootline, which ends at the site's root and has a limit for loops. */
async function parentsOf({ records }: SiteRequest, uids: readonly number[]): Promise<unknown[]> {
  const parents: unknown[] = []
  for (const uid of uids) parents.push((await records.rootline(uid)).at(-2)?.uid)
  return parents.filter((uid) => uid !== undefined)
}
