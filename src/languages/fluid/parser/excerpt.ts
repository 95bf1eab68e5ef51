/** A stretch of text to parse, which knows where each of its characters stands in the template. */
export class Excerpt {
  readonly text: string
  readonly offsetOf: (index: number) => number

  constructor(text: string, offsetOf: (index: number) => number) {
    this.text = text
    this.offsetOf = offsetOf
  }

  /** The match of a sticky pattern at `index`. */
  match(pattern: RegExp, index: number): RegExpExecArray | null {
    pattern.lastIndex = index
    return pattern.exec(this.text)
  }

  slice(start: number, end: number): Excerpt {
    return new Excerpt(this.text.slice(start, end), (index) => this.offsetOf(start + index))
  }

  /** The text without these ranges, which may overlap. */
  without(ranges: readonly Range[]): Excerpt {
    const kept: { at: number; from: number }[] = []
    let text = ''
    let from = 0
    for (const [start, end] of [...ranges.toSorted(([a], [b]) => a - b), [this.text.length, 0] as const]) {
      if (start > from) kept.push({ at: text.length, from })
      text += this.text.slice(from, start)
      from = Math.max(from, end)
    }
    return new Excerpt(text, (index) => {
      const piece = lastPieceAt(kept, index)
      return this.offsetOf(piece === undefined ? index : piece.from + index - piece.at)
    })
  }

  /** The index of the quote that closes the string opened at `start`, or -1. */
  closingQuote(start: number): number {
    const { text } = this
    for (let index = start + 1; index < text.length; index++) {
      if (text[index] === text[start]) return index
      if (text[index] === '\\') index++
    }
    return -1
  }

  /** What stands between two quotes. A backslash escapes only that kind of quote, and itself. */
  unquote(start: number, end: number): Excerpt {
    const content = this.slice(start + 1, end)
    if (!content.text.includes('\\')) return content
    const escapes = content.text.matchAll(this.text[start] === '"' ? /\\["\\]/g : /\\['\\]/g)
    return content.without([...escapes].map(({ index }) => [index, index + 1]))
  }
}

export type Range = readonly [start: number, end: number]

function lastPieceAt<Piece extends { at: number }>(
  pieces: readonly Piece[],
  index: number,
): Piece | undefined {
  let low = 0
  let high = pieces.length - 1
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if ((pieces[middle]?.at ?? 0) <= index) low = middle
    else high = middle - 1
  }
  return pieces[low]
}
