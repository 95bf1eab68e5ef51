import { compactPrelude, compactSelector, compactValue } from './compact-text.ts'
import type { CssNode, Rule } from './css-tree.ts'
import { isPlain } from './selectors.ts'

export interface PrintedCss {
  readonly code: string
  /** For each rule and declaration, its index in the code and in the source. */
  readonly origins: readonly (readonly [code: number, source: number])[]
}

/** Others count when empty: `@layer` takes a place in the order, and `@keyframes` replaces its namesake. */
const NOTHING_WHEN_EMPTY = new Set(['media', 'supports', 'container'])
const OPENS_STYLESHEET = new Set(['import', 'namespace'])

export function printCss(stylesheet: readonly CssNode[], minify: boolean): PrintedCss {
  const [space, lineEnd, indentation] = minify ? ['', '', ''] : [' ', '\n', '  ']
  const origins: [number, number][] = []
  let code = ''

  function printBlock(nodes: readonly CssNode[], indent: string): void {
    for (const [index, node] of nodes.entries()) {
      code += indent
      origins.push([code.length, node.start])
      code += headOf(node, minify)
      if (node.type === 'declaration') code += minify && index === nodes.length - 1 ? '' : ';'
      else if (node.type !== 'verbatim' && node.children) {
        code += `${space}{${lineEnd}`
        printBlock(withoutRepeats(node.children, minify), indent + indentation)
        code += `${indent}}`
      } else if (node.type === 'at-rule') code += ';'
      code += lineEnd
    }
  }

  // The output is UTF-8. An empty rule stays where it makes browsers skip a rule that has to come first.
  const nodes = stylesheet.filter((node) => node.type !== 'at-rule' || node.name !== 'charset')
  const opening =
    nodes.findLastIndex((node) => node.type === 'at-rule' && OPENS_STYLESHEET.has(node.name)) + 1
  printBlock([...nodes.slice(0, opening), ...withoutRepeats(nodes.slice(opening), minify)], '')
  return { code, origins }
}

function headOf(node: CssNode, minify: boolean): string {
  if (node.type === 'verbatim') return node.text
  if (node.type === 'at-rule')
    return `@${node.name}${node.prelude && ' '}${minify ? compactPrelude(node) : node.prelude}`
  if (node.type !== 'declaration') return minify ? compactSelector(node.selector) : node.selector
  const { name, value, isImportant } = node
  if (!minify) return `${name}: ${value}${isImportant ? ' !important' : ''}`
  // Older browsers need the space in an empty custom property.
  return `${name}:${compactValue(node) || ' '}${isImportant ? '!important' : ''}`
}

/** Drops empty rules, and joins neighbours that have the same declarations, as icon fonts have by the hundred. */
function withoutRepeats(nodes: readonly CssNode[], join: boolean): CssNode[] {
  const kept: CssNode[] = []
  let first: Rule | undefined
  for (const node of nodes) {
    if (isEmpty(node)) continue
    const last = kept.at(-1)
    if (join && first && last?.type === 'rule' && node.type === 'rule' && canJoin(first, node)) {
      kept[kept.length - 1] = { ...last, selector: `${last.selector},${node.selector}` }
    } else {
      kept.push(node)
      first = node.type === 'rule' ? node : undefined
    }
  }
  return kept
}

function canJoin(one: Rule, other: Rule): boolean {
  const isSame = (a: CssNode, b: CssNode | undefined): boolean =>
    a.type === 'declaration' &&
    b?.type === 'declaration' &&
    a.value === b.value &&
    a.name === b.name &&
    a.isImportant === b.isImportant &&
    !/revert-rule/i.test(a.value)
  return (
    one.children.length === other.children.length &&
    one.children.every((child, index) => isSame(child, other.children[index])) &&
    isPlain(one.selector) &&
    isPlain(other.selector)
  )
}

function isEmpty(node: CssNode): boolean {
  if (node.type === 'rule') return node.children.every(isEmpty)
  return (
    node.type === 'at-rule' && NOTHING_WHEN_EMPTY.has(node.name) && node.children?.every(isEmpty) === true
  )
}
