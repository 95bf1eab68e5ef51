import { COLLECTED_ELEMENTS, type InsertionPoints } from './insertion-points.ts'
import { mayBeLeftOpen } from './left-open.ts'
import {
  closesDocument,
  isStartTag,
  readSignificantToken,
  skipEnding,
  skipProlog,
  skipToken,
} from './skip-markup.ts'
import { RAW_TEXT_ELEMENTS, readToken, SPACE, skipMatch, type Token } from './tokenizer.ts'

/** Up to this many characters after `<body>` are read whole. */
export const SHORT_BODY = 4096

/** Of a longer body, this many characters at the end are read tag by tag. */
const TAIL = 256

/** Any other element ends the head. */
export const ALLOWED_IN_HEAD: ReadonlySet<string> = new Set(
  'meta link script title style base noscript template noframes basefont bgsound'.split(' '),
)

const NOTABLE_NAMES = [...RAW_TEXT_ELEMENTS, 'template', 'svg', 'math', 'body', 'html'].join('|')
const PLAIN_TAG_END = `(?:[${SPACE}]+[\\w:-]+(?:="[^"]*")?){0,16} ?/?>`
const PLAIN_TAG = `</?(?!(?:${NOTABLE_NAMES})\\b)[a-z][a-z\\d-]*${PLAIN_TAG_END}`

/** Text and tidy tags that change nothing for us, passed over in one step: far faster than token by token. */
const PLAIN_MARKUP = new RegExp(`[^<]*(?:${PLAIN_TAG}[^<]*){0,256}`, 'iy')
const PLAIN_HEAD_MARKUP = new RegExp(
  `(?:[${SPACE}]*(?:<(?:meta|link)${PLAIN_TAG_END}|<title>[^<]*</title>)){0,256}`,
  'y',
)

/**
 * Finds the insertion points of a regular document without parsing it, or gives `undefined`. Regular means that
 * `<head>`, `</head>`, `<body>` and `</body>` are written, the head holds only what belongs there, and only
 * whitespace, comments and `</html>` follow the body.
 *
 * The head is always read whole, and so is a body of up to 4,096 characters. Of a longer one the end is read, and the
 * rest is searched for what may have been left open. If that leaves a doubt, the whole body is read after all.
 */
export function findInsertionPoints(html: string, collectElements: boolean): InsertionPoints | undefined {
  const first = readSignificantToken(html, skipProlog(html))
  const htmlTag = isStartTag(first, 'html') ? first : undefined
  const headTag = htmlTag === undefined ? first : readSignificantToken(html, htmlTag.end)
  if (headTag === undefined || !isStartTag(headTag, 'head')) return undefined

  const headElements: Token[] = []
  const headEndTag = findHeadEndTag(html, headTag.end, collectElements ? headElements : undefined)
  if (headEndTag === undefined) return undefined

  const bodyTag = readSignificantToken(html, headEndTag.end)
  if (bodyTag === undefined || !isStartTag(bodyTag, 'body')) return undefined

  const isLong = html.length - bodyTag.end > SHORT_BODY
  const bodyEnd =
    (isLong ? findBodyEndInTail(html, bodyTag.end) : undefined) ?? findBodyEnd(html, bodyTag.end)
  if (bodyEnd === undefined) return undefined
  return { htmlTag, headElements, headEnd: headEndTag.start, bodyEnd, needsBodyTag: false }
}

function findHeadEndTag(html: string, start: number, elements: Token[] | undefined): Token | undefined {
  let position: number | undefined = start
  while (position !== undefined) {
    if (elements === undefined) position = skipMatch(PLAIN_HEAD_MARKUP, html, position)
    const token = readSignificantToken(html, position)
    if (token?.kind === 'end-tag') return token.name === 'head' ? token : undefined
    if (token === undefined || !ALLOWED_IN_HEAD.has(token.name)) return undefined
    if (COLLECTED_ELEMENTS.has(token.name)) elements?.push(token)
    position = skipToken(html, token)
  }
  return undefined
}

function findBodyEndInTail(html: string, bodyStart: number): number | undefined {
  const start = html.indexOf('<', html.length - TAIL)
  // A tail with no content may lie wholly behind the body.
  const end = start === -1 || skipEnding(html, start) === html.length ? undefined : findBodyEnd(html, start)
  return end === undefined || mayBeLeftOpen(html, bodyStart, end) ? undefined : end
}

/** The position of the `</body>` that no content follows, reading from a `start` outside any token. */
function findBodyEnd(html: string, start: number): number | undefined {
  let position: number | undefined = start
  while (position !== undefined) {
    const token = readToken(html, skipPlainMarkup(html, position))
    if (token === undefined) return undefined
    if (closesDocument(token)) {
      position = skipEnding(html, token.end)
      if (position === html.length) return token.name === 'body' ? token.start : undefined
    } else {
      position = skipToken(html, token)
    }
  }
  return undefined
}

/** The position after a stretch of text and ordinary tags. It never passes a comment. */
export function skipPlainMarkup(html: string, position: number): number {
  return skipMatch(PLAIN_MARKUP, html, position)
}
