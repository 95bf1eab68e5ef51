import { escapeHtml } from '../../base/html/index.ts'
import type { Places } from './document-parts.ts'
import { type Edit, insertAt } from './edits.ts'
import { skipPlainMarkup } from './find-insertion-points.ts'
import type { InsertionPoints } from './insertion-points.ts'
import { skipToken } from './skip-markup.ts'
import { readToken } from './tokenizer.ts'

/** A template may print a marker through its escaping, which makes text of the comment. */
export function unescapeMarkers(html: string, markers: readonly (string | undefined)[]): string {
  return markers.reduce<string>(
    (text, marker) => (marker ? text.replaceAll(escapeHtml(marker), marker) : text),
    html,
  )
}

/**
 * The edits that put the tags at their markers and take the markers out, and where the head's scripts now stand.
 * Scripts with priority stay in the head: at a marker there, or at its end. The others go to the last marker.
 */
export function placeTags(
  html: string,
  { headEnd, bodyEnd, needsBodyTag }: InsertionPoints,
  places: Places,
): { edits: Edit[]; headScriptsAt: number } {
  const [css, scripts] = [findMarkers(html, places.css), findMarkers(html, places.scripts)]
  const [stylesAt] = css.usable
  const scriptsAt = scripts.usable.at(-1)
  if (places.css !== undefined && stylesAt === undefined) places.onUnused('css')
  if (places.scripts !== undefined && scriptsAt === undefined) places.onUnused('scripts')

  const headScriptsAt = Math.min(scripts.usable[0] ?? headEnd, headEnd)
  const { styles, headScripts, headData, bodyScripts, ending } = places.markup
  const atEnd = scriptsAt === undefined ? bodyScripts + ending : ending
  const edits = [
    insertAt(stylesAt ?? headEnd, styles),
    insertAt(headScriptsAt, headScripts),
    insertAt(headEnd, headData),
    ...(scriptsAt === undefined ? [] : [insertAt(scriptsAt, bodyScripts)]),
    insertAt(bodyEnd, needsBodyTag && atEnd ? `<body>${atEnd}` : atEnd),
    ...css.removals,
    ...scripts.removals,
  ]
  return { edits, headScriptsAt }
}

/** Where a marker stands. One inside a comment, a script or a `<template>` is of no use: tags there would be lost. */
export function findMarkers(
  html: string,
  marker: string | undefined,
): { usable: number[]; removals: Edit[] } {
  const usable: number[] = []
  const removals: Edit[] = []
  if (marker === undefined) return { usable, removals }
  let position: number | undefined = 0
  for (let start = html.indexOf(marker); start !== -1; start = html.indexOf(marker, start + marker.length)) {
    removals.push({ start, end: start + marker.length, text: '' })
    position = position === undefined ? undefined : readUpTo(html, position, start)
    if (position === start) usable.push(start)
  }
  return { usable, removals }
}

/** The first position between two tokens that is not before `limit`. */
function readUpTo(html: string, from: number, limit: number): number | undefined {
  let position: number | undefined = from
  while (position !== undefined && position < limit) {
    position = skipPlainMarkup(html, position)
    const token = position < limit ? readToken(html, position) : undefined
    if (token === undefined) break
    position = skipToken(html, token)
  }
  return position
}
