import type { BrowserSupport } from './browser-support.ts'
import { maskLiterals } from './css-tokens.ts'
import { AT_RULES, type CssNode, type Flaw } from './css-tree.ts'
import { goesOnAfterPseudoElement, isWellFormed, noSelector, pseudosIn, shown } from './selectors.ts'

/** Browsers have these, and lightningcss does not know them. */
const RECENT_PSEUDO =
  /^::?(?:-|column$|scroll-marker|search-text|target-(?:current|before|after)|has-slotted|interest-|heading$|xr-overlay)/

/** Rules that a browser will probably skip. They stay in the stylesheet, since it may know better. */
export function findDoubtfulRules(nodes: readonly CssNode[], support: BrowserSupport): Flaw[] {
  return nodes.flatMap((node) => {
    if (node.type === 'declaration' || node.type === 'verbatim') return []
    const { start } = node
    const warning = (message: string): Flaw[] => [{ message, start, isSyntaxError: false }]
    if (node.type === 'at-rule') {
      if (!AT_RULES.has(node.name) && node.name[0] !== '-') return warning(`Unknown at-rule @${node.name}`)
    } else if (node.type === 'rule') {
      const { selector } = node
      if (!isWellFormed(selector)) return [noSelector(selector, start)]
      const doubt = selector.includes(':') && doubtAbout(selector, support)
      if (doubt) return warning(`${shown(selector)} ${doubt}`)
    }
    return findDoubtfulRules(node.children ?? [], support)
  })
}

/** An `@import` that browsers skip because another rule stands before it. */
export function findLateImport(nodes: readonly CssNode[]): Flaw[] {
  const first = nodes.findIndex(
    (node) => node.type === 'rule' || (node.type === 'at-rule' && node.children !== undefined),
  )
  const late =
    first >= 0 && nodes.slice(first).find((node) => node.type === 'at-rule' && node.name === 'import')
  const message = 'Browsers skip an @import that follows other rules'
  return late ? [{ message, start: late.start, isSyntaxError: true }] : []
}

function doubtAbout(selector: string, support: BrowserSupport): string | undefined {
  if (goesOnAfterPseudoElement(selector)) return 'goes on after a pseudo-element, and cannot match'
  const unknown = pseudosIn(maskLiterals(selector)).find(
    ({ name }) => !RECENT_PSEUDO.test(name) && !support.pseudo(name).isKnown,
  )
  return unknown && `has the unknown name ${unknown.name}`
}
