/** A piece of markup, exactly as it was written. */
export interface Token {
  /** `single` is a void or self-closing tag. */
  readonly kind: 'text' | 'comment' | 'start' | 'end' | 'single'
  readonly source: string
  /** In lower case; empty for text and comments. */
  readonly name: string
  /** What stands between a tag's name and its `>` or `/>`. */
  readonly attributes: string
}

/** Elements that have neither content nor an end tag. */
export const VOID_ELEMENTS: ReadonlySet<string> = new Set(
  'area base br col embed hr img input link meta source track wbr'.split(' '),
)

const COMMENT = /<!--[\s\S]*?(?:-->|$)/
// Only one branch can match at any place, and attributes are counted, so a broken tag costs little to give up on.
const ATTRIBUTES = /(?:[^<>=]*=(?:\s*"[^"]*"|\s*'[^']*'|(?!\s*["']))){0,200}[^<>=]*/
const MARKUP = new RegExp(`${COMMENT.source}|<(/?)([a-z][\\w:.-]*)(?=[\\s/>])(${ATTRIBUTES.source})>`, 'gi')

/** The steps of parseFunc hand the same markup on, one to the next. */
let last: { html: string; tokens: readonly Token[] } = { html: '', tokens: [] }

/**
 * Cuts markup into tags and text without repairing anything, for the functions that must leave alone what they are
 * not told to change. This is not how a browser reads HTML: safety is the sanitiser's job.
 */
export function tokenize(html: string): readonly Token[] {
  if (html !== last.html) last = { html, tokens: readTokens(html) }
  return last.tokens
}

function readTokens(html: string): Token[] {
  const tokens: Token[] = []
  let position = 0
  // Not `matchAll`, which copies the pattern on each call.
  for (let match = MARKUP.exec(html); match !== null; match = MARKUP.exec(html)) {
    if (match.index > position) tokens.push(textToken(html.slice(position, match.index)))
    tokens.push(markupToken(match))
    position = match.index + match[0].length
  }
  if (position < html.length) tokens.push(textToken(html.slice(position)))
  return tokens
}

/** The markup that the tokens were read from. */
export function sourceOf(tokens: readonly Token[]): string {
  return tokens.map((token) => token.source).join('')
}

/** Whether a token is a tag of any kind. */
export function isTag(token: Token): boolean {
  return token.name !== ''
}

/** For the index of each start or end tag that has a partner, the index of that partner. */
export function pairTags(tokens: readonly Token[]): Map<number, number> {
  const partners = new Map<number, number>()
  const open = new Map<string, number[]>()
  for (const [index, { kind, name }] of tokens.entries()) {
    const starts = open.get(name) ?? []
    open.set(name, starts)
    if (kind === 'start') starts.push(index)
    const start = kind === 'end' ? starts.pop() : undefined
    if (start !== undefined) partners.set(start, index).set(index, start)
  }
  return partners
}

/** An element with the markup inside it. `end` is empty where there is no end tag. */
export interface Element {
  readonly start: Token
  readonly inner: string
  readonly end: string
}

/** Markup, the outermost element of a wanted kind, markup, and so on. An unclosed element runs to the end. */
export function splitAtElements(html: string, isWanted: (tag: Token) => boolean): (string | Element)[] {
  const tokens = tokenize(html)
  if (!tokens.some((token) => isTag(token) && isWanted(token))) return [html]
  const partners = pairTags(tokens)
  const parts: (string | Element)[] = []
  let next = 0
  for (const [index, start] of tokens.entries()) {
    if (index < next || !isTag(start) || start.kind === 'end' || !isWanted(start)) continue
    const last = start.kind === 'single' ? index : (partners.get(index) ?? tokens.length)
    const end = last === index ? '' : (tokens[last]?.source ?? '')
    parts.push(sourceOf(tokens.slice(next, index)))
    parts.push({ start, inner: sourceOf(tokens.slice(index + 1, last)), end })
    next = last + 1
  }
  return [...parts, sourceOf(tokens.slice(next))]
}

function textToken(source: string): Token {
  return { kind: 'text', source, name: '', attributes: '' }
}

function markupToken([source, slash, writtenName, rest = '']: RegExpExecArray): Token {
  if (writtenName === undefined) return { kind: 'comment', source, name: '', attributes: '' }
  const name = writtenName.toLowerCase()
  // In <a href=/about/> the slash belongs to the value.
  const closesItself = rest.endsWith('/') && !/=[^\s"'=]*$/.test(rest)
  const attributes = (closesItself ? rest.slice(0, -1) : rest).trim()
  if (slash) return { kind: 'end', source, name, attributes }
  return { kind: closesItself || VOID_ELEMENTS.has(name) ? 'single' : 'start', source, name, attributes }
}
