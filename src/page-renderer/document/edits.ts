/** Puts `text` in the place of the characters from `start` up to `end`. */
export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

/** An edit that removes nothing. */
export function insertAt(position: number, text: string): Edit {
  return { start: position, end: position, text }
}

/** Applies edits that do not overlap. Insertions at one position keep their order, before a replacement there. */
export function applyEdits(html: string, edits: readonly Edit[]): string {
  let result = ''
  let copied = 0
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += html.slice(copied, start) + text
    copied = end
  }
  return result + html.slice(copied)
}
