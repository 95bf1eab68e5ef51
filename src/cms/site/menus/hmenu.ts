import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObject, ContentObjectRenderer } from '../contract/index.ts'
import { wrap } from '../std-wrap/index.ts'
import { buildMenu, type MenuLevel } from './build-menu.ts'
import { asksForSubpages, configureItems } from './item-states.ts'
import type { MenuItem } from './menu-item.ts'

const UNSUPPORTED = [
  'itemArrayProcFunc',
  'IProcFunc',
  'sectionIndex',
  'showAccessRestrictedPages',
  'submenuObjSuffixes',
]

/** A menu of one or more TMENU levels. */
export const HMENU: ContentObject = async (conf, cObj) => {
  if (!(await cObj.checkIf(childrenOf(conf, 'if')))) return ''
  const levels = await readLevels(cObj, conf)
  count(cObj, 'count_HMENU')
  cObj.request.registers.set('count_HMENU_MENUOBJ', 0)
  const html = await renderLevel(cObj, await buildMenu(cObj, conf, levels), levels)
  return cObj.stdWrap(wrap(html, await cObj.value(conf, 'wrap')), branchOf(conf, 'stdWrap'))
}

async function readLevels(cObj: ContentObjectRenderer, menu: Config): Promise<MenuLevel[]> {
  const levels: MenuLevel[] = []
  for (let key = '1'; valueOf(menu, key); key = String(levels.length + 1)) {
    if (valueOf(menu, key)?.toUpperCase() !== 'TMENU') {
      cObj.warn(`A level of an HMENU must be a TMENU, not "${valueOf(menu, key)}".`, menu, key)
      break
    }
    const conf = childrenOf(menu, key)
    for (const name of UNSUPPORTED.filter((name) => conf[name])) {
      cObj.warn(
        `TMENU's ${name} is not supported. Use the menu processor, or special = userfunction.`,
        conf,
        name,
      )
    }
    const expandAll = toBool(await cObj.value(conf, 'expAll'))
    levels.push({ conf, expandAll, includeSpacer: toBool(conf.SPC), tellsSubpages: asksForSubpages(conf) })
  }
  return levels
}

async function renderLevel(
  cObj: ContentObjectRenderer,
  items: readonly MenuItem[],
  [level, ...deeper]: readonly MenuLevel[],
): Promise<string> {
  if (level === undefined || items.length === 0) return ''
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
    html += wrap(own + (await renderLevel(cObj, item.children, deeper)), around)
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
  let html = (await beside('before')) + link + (await beside('after'))
  if (branchOf(conf, 'stdWrap2'))
    html = wrap(await cObj.stdWrap(html, branchOf(conf, 'stdWrap2')), valueOf(conf, 'stdWrap2'))
  html = wrap(html, await cObj.value(conf, 'allWrap'))
  if (toBool(conf.subst_elementUid)) html = html.replaceAll('{elementUid}', toText(item.page.uid))
  return cObj.stdWrap(html, branchOf(conf, 'allStdWrap'))
}

async function renderLink(
  cObj: ContentObjectRenderer,
  { page, language, isSpacer }: MenuItem,
  text: string,
  conf: Config,
  level: Config,
): Promise<string> {
  const linkWrap = await cObj.value(conf, 'linkWrap')
  if (isSpacer || toBool(await cObj.value(conf, 'doNotLinkIt'))) return wrap(text, linkWrap)
  const type = toText(level.forceTypeValue)
  const typolink = {
    parameter: toText(page._OVERRIDE_HREF ?? page.uid),
    language: language && String(language.languageId),
    target:
      toText(page._OVERRIDE_TARGET) ||
      (await cObj.value(conf, 'altTarget')) ||
      toText(page.target) ||
      (await cObj.value(level, 'target')),
    additionalParams:
      toText(level.addParams) + (await cObj.value(conf, 'additionalParams')) + (type && `&type=${type}`),
    ATagParams: await cObj.value(conf, 'ATagParams'),
    title: await cObj.value(conf, 'ATagTitle'),
  }
  const link = (content: string): Promise<string> => cObj.stdWrap(content, { 'typolink.': typolink })
  return toBool(conf.ATagBeforeWrap) ? link(wrap(text, linkWrap)) : wrap(await link(text), linkWrap)
}

function count({ request: { registers } }: ContentObjectRenderer, register: string): void {
  registers.set(register, toInt(registers.get(register)) + 1)
}
