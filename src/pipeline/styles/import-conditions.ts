const LAYER = /^layer(?:\(([^)]*)\)|(?![\w-]))\s*/i
const SUPPORTS = /^supports(?=\()/i

/** The block rules, outermost first, that mean the same as the conditions of an `@import`. */
export function blocksFor(conditions: string): string[] {
  const layer = LAYER.exec(conditions)
  let rest = conditions.slice(layer?.[0].length)
  const blocks: string[] = []
  if (SUPPORTS.test(rest)) {
    const end = endOfParentheses(rest)
    blocks.push(rest.slice(0, end).replace(SUPPORTS, '@supports '))
    rest = rest.slice(end).trim()
  }
  if (rest !== '') blocks.push(`@media ${rest}`)
  if (layer) blocks.push(`@layer ${layer[1] ?? ''}`.trimEnd())
  return blocks
}

function endOfParentheses(text: string): number {
  let depth = 0
  for (const { 0: parenthesis, index } of text.matchAll(/[()]/g)) {
    depth += parenthesis === '(' ? 1 : -1
    if (depth === 0) return index + 1
  }
  return text.length
}
