import { COMMENT, ESCAPE, LITERAL, SPACE } from './css-tokens.ts'
import type { Flaw } from './css-tree.ts'

/** A `;`, a block in braces, or a token that makes whatever holds it invalid. */
export type Mark =
  | { readonly type: ';'; readonly start: number }
  | { readonly type: 'invalid'; readonly start: number; readonly message: string }
  | Block

export interface Block {
  readonly type: '{'
  readonly start: number
  /** Where its closing brace is. */
  end: number
  readonly marks: Mark[]
}

export interface Outline {
  /** With everything closed that the end of the file closes for a browser. */
  readonly text: string
  readonly root: Block
  readonly depth: number
  readonly flaws: Flaw[]
}

const TOKEN = new RegExp(`[;{}()[\\]]|${COMMENT}|${LITERAL}`, 'gi')
const ESCAPES = new RegExp(ESCAPE, 'gi')
const VALID_URL = new RegExp(`^url\\(${SPACE}*[^"'( \\t\\n]*${SPACE}*\\)?$`, 'i')
const CLOSERS: Readonly<Record<string, string>> = { '{': '}', '(': ')', '[': ']' }

/** Finds the blocks of a stylesheet as a browser does, whatever is wrong with it. */
export function matchBrackets(source: string): Outline {
  const root: Block = { type: '{', start: -1, end: 0, marks: [] }
  const open: { closer: string; start: number; outer: Block; own: Block | undefined }[] = []
  const flaws: Flaw[] = []
  let text = source
  let block = root
  let depth = 0

  const close = (end: number): void => {
    const { outer = root, own } = open.pop() ?? {}
    if (own) own.end = end
    block = outer
  }

  for (const { 0: token, index: start } of source.matchAll(TOKEN)) {
    const closer = token.length === 1 ? CLOSERS[token] : undefined
    const inner = open.at(-1)
    // Between round or square brackets, braces and semicolons are ordinary tokens.
    const isInBlock = inner === undefined || inner.own !== undefined
    if (closer) {
      const own: Block | undefined =
        token === '{' && isInBlock ? { type: '{', start, end: 0, marks: [] } : undefined
      depth = Math.max(depth, open.push({ closer, start, outer: block, own }))
      if (own) block.marks.push(own)
      block = own ?? block
    } else if (token === inner?.closer) close(start)
    else if (token === ';') {
      if (isInBlock) block.marks.push({ type: ';', start })
    } else {
      const message = whyInvalid(token)
      if (message) block.marks.push({ type: 'invalid', start, message })
      if (start + token.length < source.length) continue
      text = source.slice(0, start) + finished(token)
      if (text !== source) flaws.push(neverClosed(token.slice(0, token[0] === '/' ? 2 : 1), start))
    }
  }
  const unclosed = open.at(-1)
  if (unclosed) flaws.push(neverClosed(source.charAt(unclosed.start), unclosed.start))
  for (const { closer } of [...open].reverse()) {
    close(text.length)
    text += closer
  }
  root.end = text.length
  return { text, root, depth, flaws }
}

function whyInvalid(token: string): string | undefined {
  if (/^[)\]}]/.test(token)) return `Unexpected "${token}"`
  if (/^["']/.test(token)) {
    const isCut = token.endsWith('\n') && token.replace(ESCAPES, '_').endsWith('\n')
    return isCut ? 'The string has no closing quote on its line' : undefined
  }
  const isBadUrl = /^u/i.test(token) && !VALID_URL.test(token.replace(ESCAPES, '_'))
  return isBadUrl ? 'A URL with spaces, quotes or brackets needs quotes around it' : undefined
}

/** The last token of a file, written so that other text can follow it. */
function finished(token: string): string {
  const first = token.charAt(0)
  if (first === '/') return token.length > 3 && token.endsWith('*/') ? token : `${token} */`
  const isString = first === '"' || first === "'"
  const whole = token.replace(ESCAPES, (found) => (found !== '\\' ? found : isString ? '' : '\ufffd'))
  const rest = whole.replace(ESCAPES, '_').slice(1)
  if (isString) return rest.endsWith(first) || rest.endsWith('\n') ? whole : whole + first
  return /^u/i.test(first) && !rest.endsWith(')') ? `${whole})` : whole
}

function neverClosed(opening: string, start: number): Flaw {
  const name = /["']/.test(opening) ? 'The string' : /^u/i.test(opening) ? 'The URL' : `"${opening}"`
  return { message: `${name} is never closed`, start, isSyntaxError: false }
}
