import { toInt } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import { isOn } from '../properties.ts'
import { PAGE_TYPE, rootlineIndex, uidsIn } from '../records/index.ts'
import { followShortcuts } from '../routing/index.ts'
import type { MenuEntry, MenuItem, MenuLevel } from './menu-item.ts'
import { menuLink } from './menu-link.ts'
import { enterMount, entriesBelow, isAtLevel, rootlineEntry } from './mounted-entries.ts'
import { type PageFilter, passes, readFilter, withoutSpacers } from './page-filter.ts'
import { sortEntries } from './pages.ts'
import { sectionsOf } from './section-index.ts'
import { specialMenu } from './special/index.ts'
import { processEntries } from './user-functions.ts'
import { withSubpages } from './with-subpages.ts'

const MOST_PLACEHOLDERS = 100

interface Menu {
  readonly cObj: ContentObjectRenderer
  readonly conf: Config
  readonly filter: PageFilter
  /** Read once, since each read gives the page its tags. */
  readonly rootline: readonly Row[]
  readonly alwaysActive: readonly number[]
}

/** Builds the tree of a menu level by level, so that the number of queries depends on the levels only. */
export async function buildMenu(
  cObj: ContentObjectRenderer,
  conf: Config,
  first: MenuLevel | undefined,
): Promise<MenuItem[]> {
  if (first === undefined) return []
  const alwaysActive = uidsIn(await cObj.value(conf, 'alwaysActivePIDlist'))
  const menu = {
    cObj,
    conf,
    rootline: cObj.request.rootline,
    alwaysActive,
    filter: await readFilter(cObj, conf),
  }
  const top = await toItems(menu, first, await firstEntries(menu, first))

  const asked: MenuItem[] = []
  for (let items = top; items.length > 0; items = items.flatMap(({ children }) => children)) {
    for (const item of items) if (item.level.tellsSubpages && !item.section) asked.push(item)
    const open = items.filter(
      (item) => !item.isSpacer && !item.section && (item.level.expandAll || item.isActive),
    )
    for (const level of new Set(open.map(({ subLevel }) => subLevel))) {
      if (level === undefined) continue
      const parents = open.filter(({ subLevel }) => subLevel === level)
      const entries = await entriesOfEach(menu, level, parents)
      for (const [index, item] of parents.entries()) {
        item.children = await toItems(menu, level, item.subMenu ?? entries[index] ?? [])
      }
    }
  }
  await markParents(menu, asked)
  return top
}

async function firstEntries(menu: Menu, level: MenuLevel): Promise<MenuEntry[]> {
  const { cObj, conf, filter } = menu
  const { request } = cObj
  const anyGroup = level.restricted !== undefined
  const special = conf.special
  if (typeof special === 'string' && special !== '') {
    const isListed = (page: Row): boolean => passes(withoutSpacers(filter), page)
    return specialMenu(special)({ cObj, conf: childrenOf(conf, 'special'), isListed, anyGroup })
  }
  const start = rootlineEntry(request, rootlineIndex(request.rootline, await cObj.value(conf, 'entryLevel')))
  const parent = start && (await enterMount(request, start, anyGroup))
  return parent ? (await entriesOfEach(menu, level, [parent])).flat() : []
}

async function entriesOfEach({ cObj }: Menu, level: MenuLevel, parents: MenuEntry[]): Promise<MenuEntry[][]> {
  if (isOn(level.conf, 'sectionIndex')) return sectionsOf(cObj, level.conf, parents)
  const entries: MenuEntry[][] = []
  for (const parent of parents)
    entries.push(await entriesBelow(cObj.request, parent, level.restricted !== undefined))
  return entries
}

async function toItems(menu: Menu, level: MenuLevel, entries: readonly MenuEntry[]): Promise<MenuItem[]> {
  const { cObj } = menu
  const read = async (key: string): Promise<string> =>
    (await cObj.value(level.conf, key)) || cObj.value(menu.conf, key)
  const sorted = sortEntries(await listedOf(menu, level, entries), await read('alternativeSortingField'))
  const start = Math.max(toInt(await read('begin')) - 1, 0)
  const chosen = sorted.slice(start, start + (toInt(await read('maxItems')) || sorted.length))
  const fewest = Math.min(toInt(await read('minItems')), MOST_PLACEHOLDERS)
  while (chosen.length < fewest)
    chosen.push({ page: { ...cObj.request.pageRecord, title: '...', nav_title: '' } })

  const shown = await processEntries(cObj, level.conf, chosen)
  const subLevels = await level.levelsBelow(shown.length)
  const items: MenuItem[] = []
  for (const [index, entry] of shown.entries()) {
    items.push({
      ...entry,
      ...statesOf(menu, entry),
      level,
      subLevel: subLevels[index],
      link: await menuLink(cObj.request, entry, menu.conf, level.restricted),
      hasSubpages: false,
      children: [],
    })
  }
  return items
}

/** The entries that pass the filter and lead somewhere, with their mount points and shortcuts resolved. */
async function listedOf(menu: Menu, level: MenuLevel, entries: readonly MenuEntry[]): Promise<MenuEntry[]> {
  const { request } = menu.cObj
  const filter = level.includeSpacer ? menu.filter : withoutSpacers(menu.filter)
  const anyGroup = level.restricted !== undefined
  const listed: MenuEntry[] = []
  for (const given of entries) {
    const { doktype } = given.page
    if (given.language || given.section) listed.push(given)
    else if (!passes(filter, given.page)) continue
    else if (doktype === PAGE_TYPE.shortcut) {
      const target = await followShortcuts(request.records, given.page, { anyGroup })
      if (target) listed.push({ ...given, shortcutUid: toInt(target.uid) })
    } else if (doktype === PAGE_TYPE.mountPoint) {
      const entry = await enterMount(request, given, anyGroup)
      if (entry && passes(filter, entry.page)) listed.push(entry)
    } else listed.push(given)
  }
  return listed
}

function statesOf(
  { cObj: { request }, rootline, alwaysActive }: Menu,
  entry: MenuEntry,
): Pick<MenuItem, 'isSpacer' | 'isActive' | 'isCurrent'> {
  const uid = toInt(entry.page.uid)
  const isHere = (entry.language ?? request.language).languageId === request.language.languageId
  const level = rootline.findLastIndex(
    (page, index) => page.uid === entry.shortcutUid || (page.uid === uid && isAtLevel(request, entry, index)),
  )
  const isForced = alwaysActive.includes(uid) || alwaysActive.includes(entry.shortcutUid ?? 0)
  return {
    isSpacer: entry.page.doktype === PAGE_TYPE.spacer,
    isActive: isHere && (level >= 0 || isForced),
    isCurrent: isHere && level >= 0 && level === rootline.length - 1,
  }
}

async function markParents({ cObj, filter }: Menu, items: readonly MenuItem[]): Promise<void> {
  const uidOf = ({ below, page }: MenuItem): number => below?.uid ?? toInt(page.uid)
  const closed = items.filter(({ children }) => children.length === 0).map(uidOf)
  const parents = await withSubpages(cObj.request, closed, withoutSpacers(filter))
  for (const item of items) item.hasSubpages = item.children.length > 0 || parents.has(uidOf(item))
}
