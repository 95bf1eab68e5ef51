import { toInt } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import { PAGE_TYPE, rootlineIndex, uidsIn } from '../records/index.ts'
import { followShortcuts } from '../routing/index.ts'
import type { MenuEntry, MenuItem } from './menu-item.ts'
import { type PageFilter, passes, readFilter, withoutSpacers } from './page-filter.ts'
import { entriesOf, sortEntries } from './pages.ts'
import { specialMenu } from './special/index.ts'
import { withSubpages } from './with-subpages.ts'

const MOST_PLACEHOLDERS = 100

/** How one level of a menu is filled. */
export interface MenuLevel {
  /** Its `begin`, `minItems`, `maxItems` and `alternativeSortingField` override the menu's. */
  readonly conf: Config
  /** Opens all items, and not only the active one. */
  readonly expandAll: boolean
  readonly includeSpacer: boolean
  /** `hasSubpages` costs a query, so it is only set where somebody looks at it. */
  readonly tellsSubpages: boolean
}

interface Menu {
  readonly cObj: ContentObjectRenderer
  readonly conf: Config
  readonly filter: PageFilter
  readonly activeUids: ReadonlySet<number>
}

/** Builds the tree of a menu level by level, so that the number of queries depends on the levels only. */
export async function buildMenu(
  cObj: ContentObjectRenderer,
  conf: Config,
  [first, ...deeper]: readonly MenuLevel[],
): Promise<MenuItem[]> {
  if (first === undefined) return []
  const { records, rootline } = cObj.request
  const alwaysActive = uidsIn(await cObj.value(conf, 'alwaysActivePIDlist'))
  const activeUids = new Set([...rootline.map(({ uid }) => toInt(uid)), ...alwaysActive])
  const menu = { cObj, conf, activeUids, filter: await readFilter(cObj, conf) }
  const top = await toItems(menu, first, await firstEntries(menu))

  const asked: MenuItem[] = []
  let items = top
  for (const [depth, level] of [first, ...deeper].entries()) {
    if (level.tellsSubpages) for (const item of items) asked.push(item)
    const next = deeper[depth]
    if (next === undefined) break
    for (const item of items.filter(({ isSpacer, isActive }) => !isSpacer && (level.expandAll || isActive))) {
      item.children = await toItems(menu, next, entriesOf(await records.subpages(toInt(item.page.uid))))
    }
    items = items.flatMap(({ children }) => children)
  }
  await markParents(menu, asked)
  return top
}

async function firstEntries({ cObj, conf, filter }: Menu): Promise<MenuEntry[]> {
  const { request } = cObj
  const special = conf.special
  if (typeof special === 'string' && special !== '') {
    const isListed = (page: Row): boolean => passes(withoutSpacers(filter), page)
    return specialMenu(special)({ cObj, conf: childrenOf(conf, 'special'), isListed })
  }
  const parent = request.rootline[rootlineIndex(request.rootline, await cObj.value(conf, 'entryLevel'))]
  return parent ? entriesOf(await request.records.subpages(toInt(parent.uid))) : []
}

async function toItems(menu: Menu, level: MenuLevel, entries: readonly MenuEntry[]): Promise<MenuItem[]> {
  const { cObj } = menu
  const read = async (key: string): Promise<string> =>
    (await cObj.value(level.conf, key)) || cObj.value(menu.conf, key)
  const filter = level.includeSpacer ? menu.filter : withoutSpacers(menu.filter)
  const listed = entries.filter(({ page, language }) => language !== undefined || passes(filter, page))
  const sorted = sortEntries(listed, await read('alternativeSortingField'))
  const start = Math.max(toInt(await read('begin')) - 1, 0)
  const shown = sorted.slice(start, start + (toInt(await read('maxItems')) || sorted.length))
  const fewest = Math.min(toInt(await read('minItems')), MOST_PLACEHOLDERS)
  while (shown.length < fewest)
    shown.push({ page: { ...cObj.request.pageRecord, title: '...', nav_title: '' } })

  const items: MenuItem[] = []
  for (const entry of shown) items.push(await toItem(menu, entry))
  return items
}

async function toItem({ cObj: { request }, activeUids }: Menu, entry: MenuEntry): Promise<MenuItem> {
  const target = await followShortcuts(request.records, entry.page)
  const uids = [toInt(entry.page.uid), toInt(target?.uid)]
  const isHere = (entry.language ?? request.language).languageId === request.language.languageId
  return {
    ...entry,
    isSpacer: entry.page.doktype === PAGE_TYPE.spacer,
    isActive: isHere && uids.some((uid) => activeUids.has(uid)),
    isCurrent: isHere && uids.includes(toInt(request.pageRecord.uid)),
    hasSubpages: false,
    children: [],
  }
}

async function markParents({ cObj, filter }: Menu, items: readonly MenuItem[]): Promise<void> {
  const closed = items.filter(({ children }) => children.length === 0).map(({ page }) => toInt(page.uid))
  const parents = await withSubpages(cObj.request, closed, withoutSpacers(filter))
  for (const item of items) item.hasSubpages = item.children.length > 0 || parents.has(toInt(item.page.uid))
}
