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

/** Gives the result of edits that do not overlap. Insertions at one position keep their order, before a replacement there. */
export function applyEdits(html: string, edits: readonly Edit[]): string {
  let result = ''
  let copied = 0
  for (const { start, end, text } of inOrder(edits)) {
    result += html.slice(copied, start) + text
    copied = end
  }
  return result + html.slice(copied)
}

/** Most pages have two edits that are in order already, and a look costs a tenth of a sort. */
function inOrder(edits: readonly Edit[]): readonly Edit[] {
  const compare = (a: Edit, b: Edit): number => a.start - b.start || a.end - b.end
  const isSorted = edits.every((edit, index) => index === 0 || compare(edits[index - 1] ?? edit, edit) <= 0)
  return isSorted ? edits : edits.toSorted(compare)
}
