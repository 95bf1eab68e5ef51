import { isSelfClosing } from './read-attributes.ts'
import { readRawText, readToken, SPACE, skipMatch, skipSpace, type Token } from './tokenizer.ts'

const BYTE_ORDER_MARK = '\uFEFF'

// How nearly every document starts and ends. A pattern passes over these faster than the tokenizer.
const USUAL_DOCTYPE = /<!doctype html>/iy
const USUAL_ENDING = new RegExp(`[${SPACE}]*</html>`, 'y')

/** The SVG and MathML elements whose children are HTML again. */
const HOLDS_HTML = new Set(['foreignobject', 'desc', 'annotation-xml', 'mi', 'mo', 'mn', 'ms', 'mtext'])
const VOID = new Set('area br col embed hr img input link meta source track wbr'.split(' '))
const MAX_DEPTH = 64

/** The position after the byte order mark, or 0. */
export function skipByteOrderMark(html: string): number {
  return html.startsWith(BYTE_ORDER_MARK) ? 1 : 0
}

/** The first token from `position` on that is neither whitespace nor a comment. */
export function readSignificantToken(html: string, position: number): Token | undefined {
  let token = readToken(html, skipSpace(html, position))
  while (token?.kind === 'comment') token = readToken(html, skipSpace(html, token.end))
  return token
}

/** The first position from `position` on that is neither whitespace nor in a finished comment. */
export function skipSpaceAndComments(html: string, position: number): number {
  let end = skipSpace(html, position)
  for (let token = readToken(html, end); token?.kind === 'comment'; token = readToken(html, end)) {
    end = skipSpace(html, token.end)
  }
  return end
}

export function hasUsualDoctype(html: string): boolean {
  return skipMatch(USUAL_DOCTYPE, html, 0) > 0
}

/** The position after the doctype, or else after the comments that the document starts with. */
export function skipProlog(html: string): number {
  if (hasUsualDoctype(html)) return '<!doctype html>'.length
  const position = skipSpaceAndComments(html, skipByteOrderMark(html))
  const token = readToken(html, position)
  return token?.kind === 'doctype' ? token.end : position
}

/**
 * The position after a token, or after the whole element if it opens a template, SVG or MathML, where a footer
 * would not run. Gives `undefined` if that element stays open, or if only a parser can tell where it ends.
 */
export function skipToken(html: string, token: Token): number | undefined {
  if (isStartTag(token, 'template')) return skipTemplate(html, token)
  return isStartTag(token, 'svg') || isStartTag(token, 'math') ? skipForeignElement(html, token) : token.end
}

/** Passes over all that may follow a body: whitespace, comments, `</body>` and `</html>`. */
export function skipEnding(html: string, start: number): number {
  let position = skipSpace(html, skipMatch(USUAL_ENDING, html, start))
  let token = readToken(html, position)
  while (token !== undefined && (token.kind === 'comment' || closesDocument(token))) {
    position = skipSpace(html, token.end)
    token = readToken(html, position)
  }
  return position
}

/** Whether `token` is `</body>` or `</html>`. */
export function closesDocument(token: Token): boolean {
  return token.kind === 'end-tag' && (token.name === 'body' || token.name === 'html')
}

/** Whether `token` is a start tag with this lower-case name. */
export function isStartTag(token: Token | undefined, name: string): boolean {
  return token?.kind === 'start-tag' && token.name === name
}

function skipTemplate(html: string, startTag: Token): number | undefined {
  let position: number | undefined = startTag.end
  for (let depth = 1; depth > 0 && position !== undefined; ) {
    const token = readToken(html, position)
    if (token === undefined) return undefined
    if (token.name === 'template') depth += token.kind === 'start-tag' ? 1 : -1
    position = token.name === 'template' ? token.end : skipToken(html, token)
  }
  return position
}

function skipForeignElement(html: string, startTag: Token): number | undefined {
  const open: string[] = []
  let token: Token | undefined = startTag
  while (token !== undefined) {
    const inHtml = open.some((name) => HOLDS_HTML.has(name))
    if (token.name === 'template' || (token.kind === 'raw-text' && !isOnlyText(readRawText(html, token))))
      break
    if (token.kind === 'start-tag' && !(inHtml ? VOID.has(token.name) : isSelfClosing(html, token))) {
      if (open.push(token.name) > MAX_DEPTH) break
    } else if (token.kind === 'end-tag') {
      // In SVG an end tag also closes what is open inside its element. In HTML that depends.
      const index = open.lastIndexOf(token.name)
      if (index === -1 || (inHtml && index !== open.length - 1)) break
      open.length = index
    } else if (html.startsWith('<![CDATA[', token.start) && !html.startsWith(']]>', token.end - 3)) break
    if (open.length === 0) return token.end
    token = readToken(html, token.end)
  }
  return undefined
}

/** SVG and MathML have no raw text, so `<style>` or `<title>` there reads as in HTML only if it holds no tag. */
function isOnlyText(text: string): boolean {
  const [before = '', ...sections] = text.split('<![CDATA[')
  return (
    !before.includes('<') && sections.every((section) => section.lastIndexOf('<') < section.indexOf(']]>'))
  )
}
