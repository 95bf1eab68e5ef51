import { Cursor } from '../expressions/cursor.ts'
import { findCalls } from '../expressions/find-calls.ts'
import { QUOTED } from '../expressions/strings.ts'
import { tokenizeJavaScript } from '../expressions/tokenize-javascript.ts'
import type { Scanner, Use } from '../use.ts'

export function scanServerCode(text: string, file: string): Use[] {
  // In plain TypeScript, `<Type>value` is a cast.
  const jsx = !/\.[cm]?ts$/i.test(file)
  return findCalls(tokenizeJavaScript(text, { jsx }), 'root')
}

// EJS ends a tag even inside a string. `<%%` is text.
export const scanEjs = tagScanner(/<%(?!%)([#=_-]?)/g, /([_-]?%>)/g)

// Unlike EJS, Eta looks past strings and block comments for the end of a tag.
export const scanEta = tagScanner(
  /<%[_-]?\s*([=~#]?)/g,
  new RegExp(String.raw`([_-]?%>)|${QUOTED}|\x60(?:[^\x60\\]+|\\[^])*\x60?|/\*[^]*?(?:\*/|$)`, 'g'),
)

/** For JavaScript between tags. The first group of `start` is the tag's mark, which is `#` for a comment. */
function tagScanner(start: RegExp, end: RegExp): Scanner {
  return (text) => {
    const cursor = new Cursor(text)
    const program = new EmbeddedCode()
    for (const [, mark] of cursor.each(start)) {
      const { offset } = cursor
      const code = cursor.readUntil(end)
      if (code !== undefined && mark !== '#') program.add(code, offset)
    }
    return program.uses()
  }
}

/**
 * The JavaScript of a template, each piece at its own offset. It is read as one program, because a comment or a call
 * can start in one tag and end in another.
 */
export class EmbeddedCode {
  #program = ''

  /** Pieces must come in the order of the text. */
  add(code: string, offset: number): void {
    const gap = Math.max(0, offset - this.#program.length)
    // The line break ends a `//` comment, as the end of its tag does.
    this.#program += '\n;'.slice(0, gap).padEnd(gap) + code
  }

  uses(): Use[] {
    // These engines know the template's file only after their register function was called.
    return findCalls(tokenizeJavaScript(this.#program), 'either')
  }
}
