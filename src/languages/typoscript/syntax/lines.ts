/** The lines of a text, read from first to last. */
export class Lines {
  readonly #lines: readonly string[]
  #number = 0

  constructor(text: string) {
    this.#lines = text.replace(/^\uFEFF/, '').split(/\r\n?|\n/)
  }

  /** The number of the line that was read last. */
  get number(): number {
    return this.#number
  }

  next(): string | undefined {
    return this.#lines[this.#number++]
  }

  /** Skips a comment whose first line goes on with `rest`. False when it never ends. */
  skipComment(rest: string): boolean {
    let line: string | undefined = rest
    while (line !== undefined && !line.includes('*/')) line = this.next()
    return line !== undefined
  }

  /** Reads a value in parentheses whose first line goes on with `rest`. Undefined when it never ends. */
  readMultilineValue(rest: string, unindent: (line: string) => string): string | undefined {
    if (rest.trimEnd().endsWith(')')) return rest.slice(0, rest.lastIndexOf(')'))
    const lines = rest.trim() === '' ? [] : [rest]
    for (let line = this.next(); line !== undefined; line = this.next()) {
      if (unindent(line).startsWith(')')) return lines.join('\n')
      lines.push(line)
    }
    return undefined
  }
}
