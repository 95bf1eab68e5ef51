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
export const HMENU: ContentObject = async (conf, cObj) => {
  if (!(await cObj.checkIf(childrenOf(conf, 'if')))) return ''
  const first = await readLevel(cObj, conf, '1')
  count(cObj, 'count_HMENU')
  cObj.request.registers.set('count_HMENU_MENUOBJ', 0)
  const html = await renderLevel(cObj, await buildMenu(cObj, conf, first))
  return cObj.stdWrap(wrap(html, await cObj.value(conf, 'wrap')), branchOf(conf, 'stdWrap'))
}

/** `known` has the levels that were read, by their keys, such as `2` or `2a`. */
async function readLevel(
  cObj: ContentObjectRenderer,
  menu: Config,
  key: string,
  known = new Map<string, MenuLevel>(),
): Promise<MenuLevel | undefined> {
  const type = valueOf(menu, key)
  if (!type || known.has(key)) return known.get(key)
  if (type.toUpperCase() !== 'TMENU') {
    cObj.warn(`A level of an HMENU must be a TMENU, not "${type}".`, menu, key)
    return undefined
  }
  const conf = childrenOf(menu, key)
  const level: MenuLevel = {
    conf,
    expandAll: toBool(await cObj.value(conf, 'expAll')),
    includeSpacer: toBool(conf.SPC),
    tellsSubpages: asksForSubpages(conf),
    restricted: restrictedLinksOf(conf),
    async levelsBelow(count) {
      const levels: (MenuLevel | undefined)[] = []
      for (const { suffix } of optionSplit({ suffix: toText(conf.submenuObjSuffixes) }, count)) {
        levels.push(await readLevel(cObj, menu, `${toInt(key) + 1}${toText(suffix)}`, known))
      }
      return levels
    },
  }
  known.set(key, level)
  return level
}

async function renderLevel(cObj: ContentObjectRenderer, items: readonly MenuItem[]): Promise<string> {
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
    const own = await renderItem(itemCObj, item, conf, level.conf)
    const around = await itemCObj.value(conf, 'wrapItemAndSub')
    html += wrap(own + (await renderLevel(cObj, item.children)), around)
  }
  return wrap(await cObj.stdWrap(html, branchOf(level.conf, 'stdWrap')), valueOf(level.conf, 'wrap'))
}

async function renderItem(
  cObj: ContentObjectRenderer,
  item: MenuItem,
  conf: Config,
  level: Config,
): Promise<string> {
  const beside = async (key: string): Promise<string> =>
    wrap(await cObj.value(conf, key), valueOf(conf, `${key}Wrap`))
  const title = toText(item.page.nav_title).trim() === '' ? item.page.title : item.page.nav_title
  const text = await cObj.stdWrap(toText(title), branchOf(conf, 'stdWrap'))
  const link = toBool(await cObj.value(conf, 'doNotShowLink'))
    ? ''
    : await renderLink(cObj, item, text, conf, level)
  let html = await processItem(cObj, level, (await beside('before')) + link + (await beside('after')))
  if (branchOf(conf, 'stdWrap2'))
    html = wrap(await cObj.stdWrap(html, branchOf(conf, 'stdWrap2')), valueOf(conf, 'stdWrap2'))
  html = wrap(html, await cObj.value(conf, 'allWrap'))
  if (toBool(conf.subst_elementUid)) html = html.replaceAll('{elementUid}', toText(item.page.uid))
  return cObj.stdWrap(html, branchOf(conf, 'allStdWrap'))
}

async function renderLink(
  cObj: ContentObjectRenderer,
  { page, link: to, isSpacer }: MenuItem,
  text: string,
  conf: Config,
  level: Config,
): Promise<string> {
  const linkWrap = await cObj.value(conf, 'linkWrap')
  if (isSpacer || toBool(await cObj.value(conf, 'doNotLinkIt'))) return wrap(text, linkWrap)
  const type = toText(level.forceTypeValue)
  const typolink = {
    parameter: toText(page._OVERRIDE_HREF ?? (page.uid && to.uid)),
    language: to.language && String(to.language.languageId),
    section: to.section,
    linkAccessRestrictedPages: toText(to.linkAccessRestrictedPages),
    target:
      toText(page._OVERRIDE_TARGET) ||
      (await cObj.value(conf, 'altTarget')) ||
      toText(page.target) ||
      (await cObj.value(level, 'target')),
    additionalParams: [
      to.parameters,
      toText(level.addParams) + (await cObj.value(conf, 'additionalParams')),
      type && `type=${type}`,
      to.mounts && `MP=${writeMounts(to.mounts)}`,
    ]
      .filter(Boolean)
      .join('&'),
    ATagParams: `${await cObj.value(conf, 'ATagParams')} ${to.ATagParams ?? ''}`.trim(),
    title: await cObj.value(conf, 'ATagTitle'),
  }
  const link = async (content: string): Promise<string> => {
    const html = await cObj.stdWrap(content || NO_TEXT, { 'typolink.': typolink })
    return content === '' ? html.replace(NO_TEXT, '') : html
  }
  return toBool(conf.ATagBeforeWrap) ? link(wrap(text, linkWrap)) : wrap(await link(text), linkWrap)
}

function count({ request: { registers } }: ContentObjectRenderer, register: string): void {
  registers.set(register, toInt(registers.get(register)) + 1)
}
