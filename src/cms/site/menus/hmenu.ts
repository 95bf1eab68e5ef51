import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObject, ContentObjectRenderer } from '../contract/index.ts'
import { writeMounts } from '../routing/index.ts'
import { optionSplit, wrap } from '../std-wrap/index.ts'
import { buildMenu } from './build-menu.ts'
import { asksForSubpages, configureItems } from './item-states.ts'
import type { MenuItem, MenuLevel } from './menu-item.ts'
import { restrictedLinksOf } from './menu-link.ts'
import { processItem } from './user-functions.ts'

/** Keeps typolink from filling an empty item with the page's title. */
const NO_TEXT = '<!---->'

/** A menu of one or more TMENU levels. */
export const HMENU: ContentObject = eager(function* (conf, cObj) {
  if (!(yield* cObj.eager.checkIf(childrenOf(conf, 'if')))) return ''
  const first = yield* readLevel(cObj, conf, '1')
  count(cObj, 'count_HMENU')
  cObj.request.registers.set('count_HMENU_MENUOBJ', 0)
  const html = yield* renderLevel(cObj, yield* wait(buildMenu(cObj, conf, first)))
  return yield* cObj.eager.stdWrap(
    wrap(html, yield* cObj.eager.value(conf, 'wrap')),
    branchOf(conf, 'stdWrap'),
  )
})

/** `known` has the levels that were read, by their keys, such as `2` or `2a`. */
function* readLevel(
  cObj: ContentObjectRenderer,
  menu: Config,
  key: string,
  known = new Map<string, MenuLevel>(),
): Work<MenuLevel | undefined> {
  const type = valueOf(menu, key)
  if (!type || known.has(key)) return known.get(key)
  if (type.toUpperCase() !== 'TMENU') {
    cObj.warn(`A level of an HMENU must be a TMENU, not "${type}".`, menu, key)
    return undefined
  }
  const conf = childrenOf(menu, key)
  const level: MenuLevel = {
    conf,
    expandAll: toBool(yield* cObj.eager.value(conf, 'expAll')),
    includeSpacer: toBool(conf.SPC),
    tellsSubpages: asksForSubpages(conf),
    restricted: restrictedLinksOf(conf),
    levelsBelow: (count) => levelsBelow(cObj, menu, key, count, known),
  }
  known.set(key, level)
  return level
}

function* levelsBelow(
  cObj: ContentObjectRenderer,
  menu: Config,
  key: string,
  count: number,
  known: Map<string, MenuLevel>,
): Work<(MenuLevel | undefined)[]> {
  const suffixes = toText(childrenOf(menu, key).submenuObjSuffixes)
  if (suffixes === '') return new Array(count).fill(yield* readLevel(cObj, menu, `${toInt(key) + 1}`, known))
  const levels: (MenuLevel | undefined)[] = []
  for (const { suffix } of optionSplit({ suffix: suffixes }, count)) {
    levels.push(yield* readLevel(cObj, menu, `${toInt(key) + 1}${toText(suffix)}`, known))
  }
  return levels
}

function* renderLevel(cObj: ContentObjectRenderer, items: readonly MenuItem[]): Work<string> {
  const level = items[0]?.level
  if (level === undefined) return ''
  const { registers } = cObj.request
  const configurations = configureItems(level.conf, items)
  let html = ''
  for (const [index, item] of items.entries()) {
    count(cObj, 'count_HMENU_MENUOBJ')
    registers.set('count_MENUOBJ', index + 1)
    registers.set('count_menuItems', items.length)
    const conf = configurations[index] ?? {}
    const itemCObj = cObj.child(item.page, 'pages')
    const own = yield* renderItem(itemCObj, item, conf, level.conf)
    const around = yield* itemCObj.eager.value(conf, 'wrapItemAndSub')
    html += wrap(own + (yield* renderLevel(cObj, item.children)), around)
  }
  return wrap(yield* cObj.eager.stdWrap(html, branchOf(level.conf, 'stdWrap')), valueOf(level.conf, 'wrap'))
}

function* renderItem(cObj: ContentObjectRenderer, item: MenuItem, conf: Config, level: Config): Work<string> {
  const title = toText(item.page.nav_title).trim() === '' ? item.page.title : item.page.nav_title
  const text = yield* cObj.eager.stdWrap(toText(title), branchOf(conf, 'stdWrap'))
  const link = toBool(yield* cObj.eager.value(conf, 'doNotShowLink'))
    ? ''
    : yield* renderLink(cObj, item, text, conf, level)
  let html = yield* processItem(
    cObj,
    level,
    (yield* beside(cObj, conf, 'before')) + link + (yield* beside(cObj, conf, 'after')),
  )
  if (branchOf(conf, 'stdWrap2'))
    html = wrap(yield* cObj.eager.stdWrap(html, branchOf(conf, 'stdWrap2')), valueOf(conf, 'stdWrap2'))
  html = wrap(html, yield* cObj.eager.value(conf, 'allWrap'))
  if (toBool(conf.subst_elementUid)) html = html.replaceAll('{elementUid}', toText(item.page.uid))
  return yield* cObj.eager.stdWrap(html, branchOf(conf, 'allStdWrap'))
}

/** The text before or after an item. */
function* beside(cObj: ContentObjectRenderer, conf: Config, key: 'before' | 'after'): Work<string> {
  return wrap(
    yield* cObj.eager.value(conf, key),
    valueOf(conf, key === 'before' ? 'beforeWrap' : 'afterWrap'),
  )
}

function* renderLink(
  cObj: ContentObjectRenderer,
  { page, link: to, isSpacer }: MenuItem,
  text: string,
  conf: Config,
  level: Config,
): Work<string> {
  const linkWrap = yield* cObj.eager.value(conf, 'linkWrap')
  if (isSpacer || toBool(yield* cObj.eager.value(conf, 'doNotLinkIt'))) return wrap(text, linkWrap)
  const type = toText(level.forceTypeValue)
  const typolink = {
    parameter: toText(page._OVERRIDE_HREF ?? (page.uid && to.uid)),
    language: to.language && String(to.language.languageId),
    section: to.section,
    linkAccessRestrictedPages: toText(to.linkAccessRestrictedPages),
    target:
      toText(page._OVERRIDE_TARGET) ||
      (yield* cObj.eager.value(conf, 'altTarget')) ||
      toText(page.target) ||
      (yield* cObj.eager.value(level, 'target')),
    additionalParams: [
      to.parameters,
      toText(level.addParams) + (yield* cObj.eager.value(conf, 'additionalParams')),
      type && `type=${type}`,
      to.mounts && `MP=${writeMounts(to.mounts)}`,
    ]
      .filter(Boolean)
      .join('&'),
    ATagParams: `${yield* cObj.eager.value(conf, 'ATagParams')} ${to.ATagParams ?? ''}`.trim(),
    title: yield* cObj.eager.value(conf, 'ATagTitle'),
  }
  const isWrapInside = toBool(conf.ATagBeforeWrap)
  const content = isWrapInside ? wrap(text, linkWrap) : text
  const linked = yield* cObj.eager.stdWrap(content || NO_TEXT, { 'typolink.': typolink })
  const html = content === '' ? linked.replace(NO_TEXT, '') : linked
  return isWrapInside ? html : wrap(html, linkWrap)
}

function count({ request: { registers } }: ContentObjectRenderer, register: string): void {
  registers.set(register, toInt(registers.get(register)) + 1)
}
