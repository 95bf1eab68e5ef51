import type { BrowserSupport } from './browser-support.ts'
import { compactValue } from './compact-text.ts'
import { maskLiterals } from './css-tokens.ts'
import { type AtRule, type CssNode, type Declaration, GROUP_RULES, type Rule } from './css-tree.ts'
import { lowerMediaRanges } from './lower-media-ranges.ts'
import { pseudosIn } from './selectors.ts'

const FEATURE_TEST = /\(\s*([a-z][a-z-]*)\s*:((?:[^()"'\\]|\([^()"'\\]*\))+)\)/gi
const EXPLORER_QUERY = /^[^,]*\\[09][^,]*$/

/**
 * Puts prefixed and older spellings before what the target browsers lack. What was written stays, and wins wherever
 * it is understood. `source` is the whole stylesheet.
 */
export function addFallbacks(nodes: readonly CssNode[], support: BrowserSupport, source: string): CssNode[] {
  const spellings = new Map<string, readonly string[]>()

  function inBlock(children: readonly CssNode[]): CssNode[] {
    const written = new Map<string, number>()
    for (const node of children) {
      if (node.type === 'declaration') written.set(node.name, (written.get(node.name) ?? 0) + 1)
    }
    return children.flatMap((node): CssNode[] => {
      if (node.type === 'declaration') return [...fallbacksFor(node, written), node]
      if (node.type === 'verbatim') return [node]
      if (node.type === 'at-rule') return inAtRule(node)
      const rule = { ...node, children: inBlock(node.children) }
      return [...prefixedCopies(rule), rule]
    })
  }

  /** None where the block has a fallback or prefixed form of its own. */
  function fallbacksFor(declaration: Declaration, written: ReadonlyMap<string, number>): Declaration[] {
    if (declaration.name.startsWith('-')) return []
    return support
      .fallbacksFor(declaration.name.toLowerCase(), compactValue(declaration))
      .filter(({ name }) => (written.get(name) ?? 0) <= (name === declaration.name ? 1 : 0))
      .map((fallback) => ({ ...declaration, ...fallback }))
  }

  function inAtRule(rule: AtRule): AtRule[] {
    const { name, children } = rule
    const holdsStyles = GROUP_RULES.has(name) || name === 'scope' || name === 'keyframes'
    if (!holdsStyles || children === undefined) return [rule]
    if (name === 'media' && EXPLORER_QUERY.test(rule.prelude)) return []
    let { prelude } = rule
    if (name === 'media' && support.lacksMediaRanges) prelude = lowerMediaRanges(prelude)
    if (name === 'supports') prelude = withPrefixedTests(prelude, support)
    return [{ ...rule, prelude, children: inBlock(children) }]
  }

  function prefixedCopies(rule: Rule): Rule[] {
    if (!rule.selector.includes(':')) return []
    const masked = maskLiterals(rule.selector)
    // A nested rule of the copy would come before the declarations that it has to override.
    if (rule.children.some(({ type }) => type !== 'declaration')) return []
    const pseudos = pseudosIn(masked)
    return [...new Set(pseudos.map(({ name }) => name))].flatMap((pseudo) =>
      missingSpellings(pseudo).map((spelling) => {
        let selector = rule.selector
        for (const { name, index } of [...pseudos].reverse()) {
          if (name === pseudo)
            selector = selector.slice(0, index) + spelling + selector.slice(index + name.length)
        }
        return { ...rule, selector }
      }),
    )
  }

  /** A stylesheet that has a prefixed selector has been through Autoprefixer or its author's hands. */
  function missingSpellings(pseudo: string): readonly string[] {
    const missing =
      spellings.get(pseudo) ?? support.pseudo(pseudo).prefixed.filter((text) => !source.includes(text))
    spellings.set(pseudo, missing)
    return missing
  }

  return inBlock(nodes)
}

/** `@supports (backdrop-filter: …)` has to hold where only the prefixed property that is added does. */
function withPrefixedTests(condition: string, support: BrowserSupport): string {
  if (/-(?:webkit|moz|ms)-|selector\(|["']/i.test(condition)) return condition
  return condition.replace(FEATURE_TEST, (test, name: string, value: string) => {
    const prefixed = support.fallbacksFor(name.toLowerCase(), value.trim()).filter((it) => it.name[0] === '-')
    if (prefixed.length === 0) return test
    return `(${prefixed.map((it) => `(${it.name}:${it.value}) or `).join('')}${test})`
  })
}
