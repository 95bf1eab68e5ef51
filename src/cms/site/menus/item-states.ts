import { toBool } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'
import { optionSplit } from '../std-wrap/index.ts'
import type { MenuItem } from './menu-item.ts'

/** The first state that applies and is switched on wins. */
const STATES: Readonly<Record<string, (item: MenuItem) => boolean>> = {
  SPC: (item) => item.isSpacer,
  USR: (item) => toBool(item.page.fe_group),
  CURIFSUB: (item) => item.isCurrent && item.hasSubpages,
  CUR: (item) => item.isCurrent,
  ACTIFSUB: (item) => item.isActive && item.hasSubpages,
  ACT: (item) => item.isActive,
  IFSUB: (item) => item.hasSubpages,
}

/** Whether a TMENU has a state that depends on subpages. */
export function asksForSubpages(level: Config): boolean {
  return ['IFSUB', 'ACTIFSUB', 'CURIFSUB'].some((state) => toBool(level[state]))
}

/** The properties for each item: those of its state, after optionSplit over all items of the level. */
export function configureItems(level: Config, items: readonly MenuItem[]): Config[] {
  const byState = new Map<string, Config[]>()
  const switchedOn = Object.keys(STATES).filter((name) => toBool(level[name]))
  return items.map((item, index) => {
    const applying = item.state || switchedOn.find((name) => STATES[name]?.(item))
    const state = applying && toBool(level[applying]) ? applying : 'NO'
    const split = byState.get(state) ?? optionSplit(childrenOf(level, state), items.length)
    byState.set(state, split)
    return split[index] ?? {}
  })
}
