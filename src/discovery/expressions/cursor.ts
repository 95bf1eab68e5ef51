/** A position in a text that only moves forward, which is what keeps every scanner linear. */
export class Cursor {
  readonly text: string
  offset = 0

  constructor(text: string) {
    this.text = text
  }

  get isDone(): boolean {
    return this.offset >= this.text.length
  }

  /** Moves past the next match of a global pattern, or past a match of a sticky one right here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset
    const match = pattern.exec(this.text)
    if (match) this.offset = pattern.lastIndex
    else if (pattern.global) this.offset = this.text.length
    return match
  }

  /** Every further match of a global pattern. The loop may move the cursor on between two of them. */
  *each(pattern: RegExp): Generator<RegExpExecArray> {
    for (let match = this.take(pattern); match; match = this.take(pattern)) yield match
  }

  /** Moves past the next match whose first group is set, and gives the text before it. Other matches are skipped. */
  readUntil(pattern: RegExp): string | undefined {
    const start = this.offset
    for (let match = this.take(pattern); match; match = this.take(pattern)) {
      if (match[1] !== undefined) return this.text.slice(start, match.index)
    }
    return undefined
  }

  /**
   * Moves past the end of a block that may hold others, and gives the text up to and with that end. The pattern's
   * group `open` is set for a start and `close` for an end. Other matches are skipped.
   */
  readNested(edges: RegExp): string {
    const start = this.offset
    let depth = 1
    for (const { groups } of this.each(edges)) {
      if (groups?.open) depth++
      if (groups?.close && --depth === 0) break
    }
    return this.text.slice(start, this.offset)
  }
}
