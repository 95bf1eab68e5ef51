import { ConfigurationError, didYouMean } from '../../../../base/errors/index.ts'
import type { SpecialMenu } from '../menu-item.ts'
import { browse } from './browse.ts'
import { categories, directory, language, list, rootline, userfunction } from './lists.ts'
import { keywords, updated } from './searches.ts'

const SPECIAL_MENUS = new Map<string, SpecialMenu>(
  Object.entries({
    browse,
    categories,
    directory,
    keywords,
    language,
    list,
    rootline,
    updated,
    userfunction,
  }),
)

/** The menu that `special` names. */
export function specialMenu(name: string): SpecialMenu {
  const menu = SPECIAL_MENUS.get(name)
  if (menu) return menu
  const hint =
    didYouMean(name, SPECIAL_MENUS.keys()) || ` Use one of ${[...SPECIAL_MENUS.keys()].join(', ')}.`
  throw new ConfigurationError(6700, `There is no menu "special = ${name}".${hint}`, { name })
}
