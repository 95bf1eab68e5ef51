import { eager, type Work, wait } from '../../../base/waiting/index.ts'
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
export const buildMenu = eager(function* (
  cObj: ContentObjectRenderer,
  conf: Config,
  first: MenuLevel | undefined,
): Work<MenuItem[]> {
  if (first === undefined) return []
  const alwaysActive = uidsIn(yield* cObj.eager.value(conf, 'alwaysActivePIDlist'))
  const menu = {
    cObj,
    conf,
    rootline: cObj.request.rootline,
    alwaysActive,
    filter: yield* wait(readFilter(cObj, conf)),
  }
  const top = yield* toItems(menu, first, yield* firstEntries(menu, first))

  const asked: MenuItem[] = []
  for (let items = top; items.length > 0; items = items.flatMap(({ children }) => children)) {
    for (const item of items) if (item.level.tellsSubpages && !item.section) asked.push(item)
    const open = items.filter(
      (item) => !item.isSpacer && !item.section && (item.level.expandAll || item.isActive),
    )
    for (const level of new Set(open.map(({ subLevel }) => subLevel))) {
      if (level === undefined) continue
      const parents = open.filter(({ subLevel }) => subLevel === level)
      const entries = yield* entriesOfEach(menu, level, parents)
      for (const [index, item] of parents.entries()) {
        item.children = yield* toItems(menu, level, item.subMenu ?? entries[index] ?? [])
      }
    }
  }
  yield* markParents(menu, asked)
  return top
})

function* firstEntries(menu: Menu, level: MenuLevel): Work<MenuEntry[]> {
  const { cObj, conf, filter } = menu
  const { request } = cObj
  const anyGroup = level.restricted !== undefined
  const special = conf.special
  if (typeof special === 'string' && special !== '') {
    const isListed = (page: Row): boolean => passes(withoutSpacers(filter), page)
    return yield* wait(specialMenu(special)({ cObj, conf: childrenOf(conf, 'special'), isListed, anyGroup }))
  }
  const start = rootlineEntry(
    request,
    rootlineIndex(request.rootline, yield* cObj.eager.value(conf, 'entryLevel')),
  )
  const parent = start && (yield* wait(enterMount(request, start, anyGroup)))
  return parent ? (yield* entriesOfEach(menu, level, [parent])).flat() : []
}

function* entriesOfEach({ cObj }: Menu, level: MenuLevel, parents: MenuEntry[]): Work<MenuEntry[][]> {
  if (isOn(level.conf, 'sectionIndex')) return yield* wait(sectionsOf(cObj, level.conf, parents))
  yield* cObj.request.records.loadSubpages(parents.map(uidBelow))
  const entries: MenuEntry[][] = []
  for (const parent of parents)
    entries.push(yield* entriesBelow(cObj.request, parent, level.restricted !== undefined))
  return entries
}

function* toItems(menu: Menu, level: MenuLevel, entries: readonly MenuEntry[]): Work<MenuItem[]> {
  const { cObj } = menu
  const sorted = sortEntries(
    yield* listedOf(menu, level, entries),
    yield* setting(menu, level, 'alternativeSortingField'),
  )
  const start = Math.max(toInt(yield* setting(menu, level, 'begin')) - 1, 0)
  const chosen = sorted.slice(
    start,
    start + (toInt(yield* setting(menu, level, 'maxItems')) || sorted.length),
  )
  const fewest = Math.min(toInt(yield* setting(menu, level, 'minItems')), MOST_PLACEHOLDERS)
  while (chosen.length < fewest)
    chosen.push({ page: { ...cObj.request.pageRecord, title: '...', nav_title: '' } })

  const shown = yield* processEntries(cObj, level.conf, chosen)
  const subLevels = yield* level.levelsBelow(shown.length)
  const items: MenuItem[] = []
  for (const [index, entry] of shown.entries()) {
    items.push({
      ...entry,
      ...statesOf(menu, entry),
      level,
      subLevel: subLevels[index],
      link: yield* menuLink(cObj.request, entry, menu.conf, level.restricted),
      hasSubpages: false,
      children: [],
    })
  }
  return items
}

/** A level's property overrides the menu's. */
function* setting({ cObj, conf }: Menu, level: MenuLevel, key: string): Work<string> {
  return (yield* cObj.eager.value(level.conf, key)) || (yield* cObj.eager.value(conf, key))
}

/** The entries that pass the filter and lead somewhere, with their mount points and shortcuts resolved. */
function* listedOf(menu: Menu, level: MenuLevel, entries: readonly MenuEntry[]): Work<MenuEntry[]> {
  const { request } = menu.cObj
  const filter = level.includeSpacer ? menu.filter : withoutSpacers(menu.filter)
  const anyGroup = level.restricted !== undefined
  const listed: MenuEntry[] = []
  for (const given of entries) {
    const { doktype } = given.page
    if (given.language || given.section) listed.push(given)
    else if (!passes(filter, given.page)) continue
    else if (doktype === PAGE_TYPE.shortcut) {
      const target = yield* wait(followShortcuts(request.records, given.page, { anyGroup }))
      if (target) listed.push({ ...given, shortcutUid: toInt(target.uid) })
    } else if (doktype === PAGE_TYPE.mountPoint) {
      const entry = yield* wait(enterMount(request, given, anyGroup))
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

function* markParents({ cObj, filter }: Menu, items: readonly MenuItem[]): Work<void> {
  const closed = items.filter(({ children }) => children.length === 0).map(uidBelow)
  const parents = yield* wait(withSubpages(cObj.request, closed, withoutSpacers(filter)))
  for (const item of items) item.hasSubpages = item.children.length > 0 || parents.has(uidBelow(item))
}

/** The page whose subpages an entry has. */
function uidBelow({ below, page }: MenuEntry): number {
  return below?.uid ?? toInt(page.uid)
}
