import { compactSelector } from './compact-text.ts'
import { maskBrackets, maskLiterals, splitList } from './css-tokens.ts'
import { type CssNode, GROUP_RULES, type Rule } from './css-tree.ts'
import { isPlain, isWellFormed } from './selectors.ts'

/** Each level can multiply the length of a selector. */
const MAX_PARENT_LENGTH = 4000
/** `&-title` is no class name in CSS, but would become one. */
const JOINED_TO_PARENT = /&[^ \t\n.#:[&>+~,)]/

/** Writes nested rules one after the other, in their order. A rule that has no exact flat form stays nested. */
export function lowerNesting(nodes: readonly CssNode[]): CssNode[] {
  return nodes.flatMap((node) => {
    if (node.type === 'rule') return flatten(node)
    if (node.type !== 'at-rule' || !node.children || !GROUP_RULES.has(node.name)) return [node]
    return [{ ...node, children: lowerNesting(node.children) }]
  })
}

function flatten(rule: Rule): CssNode[] {
  if (rule.children.every(({ type }) => type === 'declaration')) return [rule]
  const parent = compactSelector(rule.selector)
  const canBeParent = parent.length <= MAX_PARENT_LENGTH && isPlain(parent)
  const flat: CssNode[] = []
  let own: CssNode[] | undefined
  for (const child of rule.children) {
    const lifted = lift(child, rule, canBeParent ? parent : undefined)
    if (lifted) {
      for (const node of lifted) flat.push(node)
      own = undefined
    } else if (own) own.push(child)
    else {
      own = [child]
      flat.push({ ...rule, children: own })
    }
  }
  return flat
}

/** What stands for a nested rule outside its parent. Undefined for what has to stay inside. */
function lift(child: CssNode, rule: Rule, parent: string | undefined): CssNode[] | undefined {
  if (child.type === 'rule') {
    const selector = parent && resolve(child.selector, parent)
    return selector ? flatten({ ...child, selector }) : undefined
  }
  if (child.type !== 'at-rule' || !child.children || !GROUP_RULES.has(child.name)) return undefined
  // Outside a rule that browsers drop, a layer would still take its place in the order.
  if (child.name === 'layer' && parent === undefined) return undefined
  return [{ ...child, children: flatten({ ...rule, children: child.children }) }]
}

function resolve(selectors: string, parent: string): string | undefined {
  if (!isWellFormed(selectors) || JOINED_TO_PARENT.test(maskLiterals(selectors))) return undefined
  const outline = maskBrackets(parent)
  const wrapped = `:is(${parent})`
  const atStart = outline.includes(',') ? wrapped : parent
  const fitsAnywhere = /^[.#:[][^ ,>+~]*$/.test(outline) && !parent.includes(':has(')
  const resolved = splitList(compactSelector(selectors)).map((selector) => {
    const isRelative = /^[>+~]/.test(selector) || !maskLiterals(selector).includes('&')
    const whole = isRelative ? `& ${selector}` : selector
    const masked = maskLiterals(whole)
    return whole.replace(/&/g, (sign, index: number) => {
      if (masked[index] !== '&') return sign
      return index === 0 ? atStart : fitsAnywhere ? parent : wrapped
    })
  })
  return resolved.join(', ')
}
