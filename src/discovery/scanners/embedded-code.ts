import { findCalls } from '../expressions/find-calls.ts'
import { tokenizeJavaScript } from '../expressions/tokenize-javascript.ts'
import type { Use } from '../use.ts'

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
