import { ConfigurationError, didYouMean } from '../../../base/errors/index.ts'
import { drive, type Work, wait } from '../../../base/waiting/index.ts'
import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import { childrenOf, keysOf, positionOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, DataProcessor, Row } from '../contract/index.ts'
import { runDataProcessors } from '../fluid-template/index.ts'
import { isOn } from '../properties.ts'
import { describeLanguage, isRightToLeft } from '../request/index.ts'
import { linkVariables, pageUrl, ROUTING_PARAMETERS } from '../routing/index.ts'
import { buildMenu } from './build-menu.ts'
import type { MenuItem, MenuLevel } from './menu-item.ts'
import { restrictedLinksOf } from './menu-link.ts'

const MOST_LEVELS = 100
const OPTIONS = `
  as if dataProcessing levels expandAll includeSpacer titleField entryLevel special begin minItems maxItems
  alternativeSortingField alwaysActivePIDlist excludeUidList excludeDoktypes includeNotInMenu
  protectLvar addQueryString showAccessRestrictedPages`
  .trim()
  .split(/\s+/)
const WITHOUT_EFFECT = ['cache', 'cache_period']

/** Gives a template the tree of a menu. */
export const menuProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, data) {
    checkOptions(cObj, conf)
    const level = {
      conf: {},
      expandAll: toBool(await cObj.value(conf, 'expandAll', '1')),
      includeSpacer: toBool(await cObj.value(conf, 'includeSpacer')),
      tellsSubpages: true,
      restricted: restrictedLinksOf(conf),
    }
    const length = Math.min(Math.max(toInt(await cObj.value(conf, 'levels')), 1), MOST_LEVELS)
    const items = await buildMenu(cObj, conf, repeated(level, length))
    const titleField = (await cObj.value(conf, 'titleField')) || 'nav_title // title'
    return {
      ...data,
      [await cObj.value(conf, 'as', 'menu')]: await drive(describe(cObj, conf, items, titleField)),
    }
  },
}

/** Gives a template the current page in each language. */
export const languageMenuProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, data) {
    const special = {
      special: 'language',
      'special.': { value: (await cObj.value(conf, 'languages')) || 'auto' },
      addQueryString: valueOf(conf, 'addQueryString') ?? '1',
      'addQueryString.': childrenOf(conf, 'addQueryString'),
    }
    const level = {
      conf: {},
      expandAll: false,
      includeSpacer: false,
      tellsSubpages: false,
      restricted: undefined,
    }
    const menu: Row[] = []
    for (const item of await buildMenu(cObj, special, repeated(level, 1))) {
      const language = item.language ?? cObj.request.language
      const { languageId, title, locale, hreflang } = language
      const { navigationTitle, flagIdentifier } = describeLanguage(language, cObj.request)
      const link = await drive(linkOf(cObj, item))
      const states = { active: Number(item.isActive), current: 0, available: Number(link !== '') }
      const names = {
        title,
        navigationTitle,
        flag: flagIdentifier,
        direction: isRightToLeft(locale) ? 'rtl' : 'ltr',
        hreflang,
        twoLetterIsoCode: locale.split('-')[0],
      }
      menu.push({ languageId, locale, link, ...names, ...states })
    }
    return { ...data, [await cObj.value(conf, 'as', 'languagemenu')]: menu }
  },
}

function repeated(level: Omit<MenuLevel, 'levelsBelow'>, times: number): MenuLevel {
  const below = times > 1 ? repeated(level, times - 1) : undefined
  return { ...level, levelsBelow: (count) => wait(new Array(count).fill(below)) }
}

function checkOptions(cObj: ContentObjectRenderer, conf: Config): void {
  for (const name of keysOf(conf).filter((key) => !OPTIONS.includes(key))) {
    if (WITHOUT_EFFECT.includes(name)) {
      cObj.warn(`The menu processor's ${name} has no effect. Remove it.`, conf, name)
      continue
    }
    const hint = didYouMean(name, OPTIONS) || ` Its options are ${OPTIONS.join(', ')}.`
    const message = `The menu processor has no option "${name}".${hint}`
    throw new ConfigurationError(6702, message, { name, ...positionOf(conf, name) })
  }
}

function* describe(
  cObj: ContentObjectRenderer,
  conf: Config,
  items: readonly MenuItem[],
  titleField: string,
): Work<Row[]> {
  const described: Row[] = []
  for (const item of items) {
    const itemCObj = cObj.child(item.page, 'pages')
    const variables = {
      data: item.page,
      title: yield* itemCObj.eager.stdWrap('', { field: titleField }),
      link: yield* linkOf(cObj, item),
      target: toText(item.page.target),
      active: Number(item.isActive),
      current: Number(item.isCurrent),
      spacer: Number(item.isSpacer),
      hasSubpages: Number(item.hasSubpages),
      ...(item.children.length > 0 && { children: yield* describe(cObj, conf, item.children, titleField) }),
    }
    described.push(yield* wait(runDataProcessors(itemCObj, conf, variables)))
  }
  return described
}

function* linkOf(cObj: ContentObjectRenderer, { page, link }: MenuItem): Work<string> {
  if (page._OVERRIDE_HREF !== undefined) {
    return yield* cObj.eager.stdWrap('', {
      'typolink.': { parameter: toText(page._OVERRIDE_HREF), returnLast: 'url' },
    })
  }
  const { request } = cObj
  const carried = linkVariables(request).filter(([name]) => !ROUTING_PARAMETERS.includes(name))
  const parameters =
    carried.length > 0 ? `${new URLSearchParams(carried)}&${link.parameters}` : link.parameters
  const absolute = isOn(request.config, 'forceAbsoluteUrls')
  return (yield* wait(pageUrl(request, link.uid, { ...link, parameters, absolute }))) ?? ''
}
