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

/** Gives the result of edits that do not overlap, in pieces. Insertions at one position keep their order, before a replacement there. */
export function applyEdits(html: string, edits: readonly Edit[]): string[] {
  const pieces: string[] = []
  let copied = 0
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push(html.slice(copied, start), text)
    copied = end
  }
  pieces.push(html.slice(copied))
  return pieces
}

/** Unlike `join()`, this copies nothing until the result is read. */
export function concatenate(pieces: readonly string[]): string {
  let text = ''
  for (const piece of pieces) text += piece
  return text
}
