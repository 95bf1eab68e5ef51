import { findBracePairs } from './brace-pairs.ts'
import type { Excerpt } from './excerpt.ts'
import { type InlineHost, InlineParser } from './inline-parser.ts'
import { type Parsed, parseExpression } from './parse-expression.ts'
import { append, literal, type Swallowed, type SyntaxNode } from './syntax-tree.ts'
import type { TemplateSource } from './template-source.ts'

/** Where the text stands. */
export interface TextPlace {
  readonly source: TemplateSource
  readonly host: InlineHost
  readonly depth: number
  /** Array literals are read only in arguments. */
  readonly isArgument: boolean
  /** Asked about each hidden pair at `index`, inside the pair at `outer`. */
  readonly onHidden: ((excerpt: Excerpt, index: number, outer: number) => Swallowed | undefined) | undefined
}

/** Adds the text between two tags to `nodes`, with its variables, inline calls and expressions. */
export function parseText(excerpt: Excerpt, nodes: SyntaxNode[], place: TextPlace): void {
  const { text } = excerpt
  let copied = 0
  let index = text.indexOf('{')
  const closingOf = findBracePairs(index === -1 ? '' : text)
  // A pair that looks like Fluid but is not hides the variables in it, up to its end or its first expression.
  let hiddenUntil = 0
  let hiddenFrom = 0
  const swallowed: Swallowed[] = []
  const copy = (end?: number): void => {
    const node = literal(text.slice(copied, end))
    append(nodes, swallowed.length === 0 ? node : { ...node, swallowed: swallowed.splice(0) })
  }
  while (index !== -1) {
    const closing = index < hiddenUntil ? -1 : closingOf(index)
    const inline = closing === -1 ? undefined : parseInline(excerpt, index, place)
    const parsed = inline ?? parseExpression(excerpt, index, place.source)
    if (parsed === undefined) {
      if (index >= hiddenUntil) hiddenFrom = index
      else if (place.onHidden && closingOf(index) !== -1) {
        const found = place.onHidden(excerpt, index, hiddenFrom)
        if (found) swallowed.push(found)
      }
      hiddenUntil = Math.max(hiddenUntil, closing)
    } else {
      copy(index)
      append(nodes, parsed.node)
      copied = parsed.end
      hiddenUntil = 0
    }
    index = text.indexOf('{', parsed?.end ?? index + 1)
  }
  copy()
}

/** Adds the content of a CDATA section to `nodes`: only `{{{…}}}` is Fluid there. */
export function parseCdata(excerpt: Excerpt, nodes: SyntaxNode[], place: TextPlace): void {
  const { text } = excerpt
  const closingOf = findBracePairs(text)
  let copied = 0
  for (const { index } of text.matchAll(/\{\{\{(?!\{)/g)) {
    if (index < copied) continue
    const inline = closingOf(index + 2) === -1 ? undefined : parseInline(excerpt, index + 2, place)
    const parsed = inline ?? parseExpression(excerpt, index + 2, place.source)
    if (parsed === undefined || !text.startsWith('}}', parsed.end)) continue
    append(nodes, literal(text.slice(copied, index)))
    append(nodes, parsed.node)
    copied = parsed.end + 2
  }
  append(nodes, literal(text.slice(copied)))
}

function parseInline(
  excerpt: Excerpt,
  index: number,
  { source, host, depth, isArgument }: TextPlace,
): Parsed | undefined {
  const parser = new InlineParser(excerpt, index, host)
  const parsed = parser.parseChain(depth) ?? (isArgument ? parser.parseArray(depth) : undefined)
  if (parsed === undefined) source.checkNesting(parser.deepest, excerpt.offsetOf(index))
  return parsed
}
