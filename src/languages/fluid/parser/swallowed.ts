import type { Excerpt } from './excerpt.ts'
import { InlineParser } from './inline-parser.ts'
import type { Swallowed, SyntaxNode } from './syntax-tree.ts'

const REACH = 200
/** What stands before a block, a pattern or a placeholder of another language. */
const OPENS_CODE = /(?:(?:\)|=>|\b(?:const|let|var|else|try|finally|do|import|export))\s*|[${]|\\\w)$/
const ENDS_PATTERN = /^\s*(?:=(?!=)|\)\s*(?:=>|\{))/

/**
 * @internal What the pair at `index` would be if the pair around it, which opens at `outer`, did not hide it. Undefined if it
 * would be text anyway, or is plainly the script's own, as in `if (a) {stop}` or `const {name} = user`.
 */
export function readSwallowed(
  excerpt: Excerpt,
  index: number,
  outer: number,
  isKnownPrefix: (prefix: string) => boolean,
): Swallowed | undefined {
  const parsed = new InlineParser(excerpt, index, {
    handles: isKnownPrefix,
    parseArgument: () => [],
  }).parseChain(0)
  if (parsed === undefined) return undefined
  const { node, end } = parsed
  const { text } = excerpt
  const found = { written: text.slice(index, end), offset: excerpt.offsetOf(index) }
  if (node.type === 'call') return { ...found, name: undefined, isLikely: true }

  const name = firstNameOf(node)
  if (name === undefined) return undefined
  const before = text.slice(Math.max(outer, index - REACH), index)
  const isQuoted = /["']/.test(before.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g, ''))
  if (isQuoted ? /(?:[${]|\\\w)$/.test(before) : isOwnCode(before, text.slice(end, end + REACH)))
    return undefined
  // One letter is mostly a library's placeholder, as in a map's "{z}/{x}/{y}.png".
  const isLikely = found.written.includes('.') || (name.length > 1 && (isQuoted || /:[^;{}(]*$/.test(before)))
  return { ...found, name, isLikely }
}

function isOwnCode(before: string, after: string): boolean {
  return OPENS_CODE.test(before) || ENDS_PATTERN.test(after)
}

function firstNameOf(node: SyntaxNode): string | undefined {
  if (node.type !== 'variable') return undefined
  const start = typeof node.path === 'string' ? node.path : node.path[0]
  return typeof start === 'string' ? /^[a-z_][\w-]*/i.exec(start)?.[0] : undefined
}

/** @internal What goes wrong, and the cure. `where` is empty if the reader is told the place in another way. */
export function describeSwallowed({ written }: Swallowed, where = ''): string {
  return (
    `${written} is printed as written${where}, because Fluid takes the braces around it for its own. ` +
    `Put the code in <![CDATA[ … ]]>, where single braces are text, and write {{${written}}} for the value.`
  )
}
