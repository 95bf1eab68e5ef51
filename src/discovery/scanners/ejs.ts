import { Cursor } from '../expressions/cursor.ts'
import type { Use } from '../use.ts'
import { EmbeddedCode } from './embedded-code.ts'

const TAG_START = /<%([%#=_-]?)/g
// EJS ends a tag here even inside a string.
const TAG_END = /([_-]?%>)/g

export function scanEjs(text: string): Use[] {
  const cursor = new Cursor(text)
  const program = new EmbeddedCode()
  for (const [, mark] of cursor.each(TAG_START)) {
    if (mark === '%') continue
    const { offset } = cursor
    const code = cursor.readUntil(TAG_END)
    if (code !== undefined && mark !== '#') program.add(code, offset)
  }
  return program.uses()
}
