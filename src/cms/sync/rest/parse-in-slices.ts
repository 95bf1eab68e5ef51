import { UsageError } from '../../../base/errors/index.ts'
import { Pacer } from '../../database/index.ts'

/** `JSON.parse` gets through this many characters in about a millisecond. */
const SHORT = 100_000
/** The body, its `data` and a table. What lies below these is one record. */
const LEVELS = 3

/** Gives and throws what `JSON.parse` does, but takes a large batch record by record, so that requests are answered meanwhile. */
export async function parseInSlices(text: string): Promise<unknown> {
  if (text.length <= SHORT) return JSON.parse(text)
  // The message must count its position from the start of the whole text.
  return new Slicer(text).all().catch(() => JSON.parse(text))
}

/** Finds only where values start and end. `JSON.parse` checks each. */
class Slicer {
  readonly #text: string
  readonly #pacer = new Pacer()
  readonly #nonSpace = /[^ \t\n\r]/g
  readonly #structure = /[",:[\]{}]/g
  #at = 0

  constructor(text: string) {
    this.#text = text
  }

  async all(): Promise<unknown> {
    const value = await this.#value(LEVELS)
    if (this.#peek() !== undefined) throw this.#notJson()
    return value
  }

  async #value(levels: number): Promise<unknown> {
    await this.#pacer.pause()
    if (levels === 0 || !this.#takes('{')) return this.#whole()
    if (this.#takes('}')) return {}
    const entries: [string, unknown][] = []
    do {
      const key = this.#whole()
      if (typeof key !== 'string' || !this.#takes(':')) throw this.#notJson()
      entries.push([key, await this.#value(levels - 1)])
    } while (this.#takes(','))
    if (!this.#takes('}')) throw this.#notJson()
    return Object.fromEntries(entries)
  }

  /** Parses up to the next comma, colon or closing bracket that is not inside the value. */
  #whole(): unknown {
    const start = this.#at
    for (let depth = 0; ; this.#at++) {
      const character = this.#advanceTo(this.#structure)
      if (character === '"') this.#skipString()
      else if (character === '{' || character === '[') depth++
      else if (character === undefined || depth === 0) return JSON.parse(this.#text.slice(start, this.#at))
      else if (character === '}' || character === ']') depth--
    }
  }

  #skipString(): void {
    for (let isEscaped = true; isEscaped; ) {
      this.#at = this.#text.indexOf('"', this.#at + 1)
      if (this.#at < 0) throw this.#notJson()
      isEscaped = false
      for (let before = this.#at - 1; this.#text[before] === '\\'; before--) isEscaped = !isEscaped
    }
  }

  #notJson(): UsageError {
    return new UsageError(9562, `The text is not JSON at position ${this.#at}.`, {})
  }

  #takes(character: string): boolean {
    const isNext = this.#peek() === character
    if (isNext) this.#at++
    return isNext
  }

  #peek(): string | undefined {
    return this.#advanceTo(this.#nonSpace)
  }

  #advanceTo(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at
    this.#at = pattern.test(this.#text) ? pattern.lastIndex - 1 : this.#text.length
    return this.#text[this.#at]
  }
}
