import { Cursor } from '../expressions/cursor.ts'
import { QUOTED } from '../expressions/strings.ts'
import type { Use } from '../use.ts'
import { EmbeddedCode } from './javascript.ts'

const LINE_START = /^([ \t]*)(?=\S)/gm
const REST_OF_LINE = /.*/y
const CODE_START = /-|!?=|(?:if|else if|unless|case|when|each|for|while)(?![\w-])/y
const TAG_PART = /\+[ \t]*[\w-]+|[.#]?[\w-]+(?::[\w-]+)*|&attributes|\//y
const INTERPOLATION = /\\[#!][{[]|[#!]\{|#\[/g
const BRACKET = new RegExp(String.raw`${QUOTED}|\x60[^\x60]*\x60?|(?<open>[([{])|(?<close>[)\]}])`, 'g')

export function scanPug(text: string): Use[] {
  return new PugReader(text).read()
}

class PugReader {
  readonly #cursor: Cursor
  readonly #program = new EmbeddedCode()

  constructor(text: string) {
    this.#cursor = new Cursor(text)
  }

  read(): Use[] {
    for (const [indent] of this.#cursor.each(LINE_START)) this.#readLine(indent.length)
    return this.#program.uses()
  }

  #readLine(indent: number): void {
    const cursor = this.#cursor
    if (cursor.take(/\/\/.*|:.*/y)) {
      // The body of a comment or a filter.
      this.#takeBlock(indent)
    } else if (cursor.take(/-[ \t]*$/my)) {
      this.#addCode(this.#takeBlock(indent))
    } else if (this.#takeTags()) {
      this.#addCode(this.#takeLine())
    } else if (cursor.take(/\.[ \t]*$/my)) {
      this.#addText(this.#takeBlock(indent))
    } else {
      this.#addText(this.#takeLine())
    }
  }

  /** Moves past `li.item: a(href=url)`, and tells whether code follows. */
  #takeTags(): boolean {
    const cursor = this.#cursor
    do {
      if (cursor.take(CODE_START)) return true
      while (cursor.take(TAG_PART) || this.#takeAttributes());
    } while (cursor.take(/: +/y))
    return cursor.take(/!?=/y) !== null
  }

  #takeAttributes(): boolean {
    const { offset } = this.#cursor
    if (!this.#cursor.take(/\(/y)) return false
    this.#program.add(`(${this.#cursor.readNested(BRACKET)}`, offset)
    return true
  }

  #takeLine(): string {
    return this.#cursor.take(REST_OF_LINE)?.[0] ?? ''
  }

  /** The following lines that are indented further. */
  #takeBlock(indent: number): string {
    const cursor = this.#cursor
    const start = cursor.offset
    let end = start
    for (const [deeper] of cursor.each(LINE_START)) {
      if (deeper.length <= indent) break
      this.#takeLine()
      end = cursor.offset
    }
    cursor.offset = end
    return cursor.text.slice(start, end)
  }

  #addCode(justTaken: string): void {
    this.#program.add(justTaken, this.#cursor.offset - justTaken.length)
  }

  #addText(justTaken: string): void {
    const start = this.#cursor.offset - justTaken.length
    const text = new Cursor(justTaken)
    for (const [opening] of text.each(INTERPOLATION)) {
      // The content of `#[tag …]` is more text, unless the tag has attributes or code.
      const isCode = opening === '#[' ? text.take(/[\w.-]*(?:!?=|\()/y) : !opening.startsWith('\\')
      const offset = start + text.offset
      if (isCode) this.#program.add(text.readNested(BRACKET).slice(0, -1), offset)
    }
  }
}
