import { ALLOWED_IN_HEAD } from './find-insertion-points.ts'
import type { InsertionPoints } from './insertion-points.ts'
import { parseInsertionPoints } from './parse-insertion-points.ts'
import { skipEnding, skipToken } from './skip-markup.ts'
import { readToken } from './tokenizer.ts'

/** A document of up to this many characters is parsed whole. */
export const SHORT_DOCUMENT = 16 * 1024

interface Stretch {
  readonly start: number
  readonly end: number
}

/**
 * Finds the insertion points of a long irregular document. A full parse would block the process for long, so the
 * parser gets only the start and the end of it.
 */
export function parseLongDocument(html: string): InsertionPoints {
  const middle = findMiddle(html)
  if (middle === undefined) return parseInsertionPoints(html)
  const points = parseInsertionPoints(html.slice(0, middle.start) + html.slice(middle.end))
  const bodyEnd = points.bodyEnd + middle.end - middle.start
  // An element that seems unclosed may be ended by the end tag of an ancestor that was left out.
  const reachesEnd = points.bodyEnd > middle.start && skipEnding(html, bodyEnd) === html.length
  return reachesEnd ? { ...points, bodyEnd } : parseInsertionPoints(html)
}

/**
 * The stretch of the body that cannot matter: from behind its first tag up to its last start tag.
 */
function findMiddle(html: string): Stretch | undefined {
  let start: number | undefined
  let end: number | undefined
  let token = readToken(html, 0)
  while (token !== undefined) {
    const next = skipToken(html, token)
    if (token.kind === 'start-tag') {
      // Where such an SVG or MathML element ends can depend on any element around it.
      if (token.name === 'frameset' || next === undefined) return undefined
      if (start !== undefined) end = token.start
      else if (startsBody(token.name)) start = next
    }
    token = next === undefined ? undefined : readToken(html, next)
  }
  return start === undefined || end === undefined ? undefined : { start, end }
}

function startsBody(name: string): boolean {
  return name !== 'html' && name !== 'head' && !ALLOWED_IN_HEAD.has(name)
}
