import { escapeHtml } from '../../base/html/index.ts'
import type { DocumentParts } from './document-parts.ts'
import { editHead, replacesHeadElements } from './edit-head.ts'
import { applyEdits, type Edit, insertAt } from './edits.ts'
import { findInsertionPoints } from './find-insertion-points.ts'
import type { InsertionPoints } from './insertion-points.ts'
import { isDocument } from './is-document.ts'
import { findFragmentEnd } from './left-open.ts'
import { parseInsertionPoints } from './parse-insertion-points.ts'
import { parseLongDocument, SHORT_DOCUMENT } from './parse-long-document.ts'
import { placeTags, unescapeMarkers } from './place-tags.ts'
import { readAttribute } from './read-attributes.ts'
import { skipByteOrderMark, skipProlog } from './skip-markup.ts'
import type { Token } from './tokenizer.ts'

/**
 * Puts `parts` into a document, or around a fragment. Every character of `html` stays, except for the elements
 * that a part replaces.
 *
 * @example
 * fillDocument('<p>Hi</p>', { head: '<style>p{}</style>', footer: '' }) // '<style>p{}</style><p>Hi</p>'
 */
export function fillDocument(given: string, parts: DocumentParts): string {
  const { places } = parts
  const html = places ? unescapeMarkers(given, [places.css, places.scripts]) : given
  const replacesElements = replacesHeadElements(parts)
  if (!replacesElements && !places && !parts.head && !parts.footer && !parts.language) return html

  const documentPoints = findInsertionPoints(html, replacesElements) ?? parseIfDocument(html)
  const points = documentPoints ?? aroundFragment(html)
  const footer = points.needsBodyTag && parts.footer ? `<body>${parts.footer}` : parts.footer
  const placed = places && placeTags(html, points, places)
  // The import map must come before our modules.
  const head = placed ? { ...points, headEnd: placed.headScriptsAt } : points
  const edits = replacesElements ? editHead(html, head, parts) : []
  if (documentPoints && parts.language) edits.unshift(setLanguage(html, points.htmlTag, parts.language))
  if (placed) edits.push(...placed.edits)
  else edits.push(insertAt(points.headEnd, parts.head), insertAt(points.bodyEnd, footer))
  return applyEdits(html, edits)
}

function parseIfDocument(html: string): InsertionPoints | undefined {
  if (!isDocument(html)) return undefined
  return html.length > SHORT_DOCUMENT ? parseLongDocument(html) : parseInsertionPoints(html)
}

function aroundFragment(html: string): InsertionPoints {
  const headEnd = skipByteOrderMark(html)
  return {
    htmlTag: undefined,
    headElements: [],
    headEnd,
    bodyEnd: findFragmentEnd(html),
    needsBodyTag: false,
  }
}

function setLanguage(html: string, htmlTag: Token | undefined, language: string): Edit {
  const text = `lang="${escapeHtml(language)}"`
  if (htmlTag === undefined) return insertAt(skipProlog(html), `<html ${text}>`)
  const existing = readAttribute(html, htmlTag, 'lang')
  if (existing === undefined) return insertAt(htmlTag.start + '<html'.length, ` ${text}`)
  return { start: existing.start, end: existing.end, text }
}
