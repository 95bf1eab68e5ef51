import { Cursor } from '../expressions/cursor.ts'
import { QUOTED } from '../expressions/strings.ts'
import type { Use } from '../use.ts'
import { EmbeddedCode } from './embedded-code.ts'

const TAG_START = /<%[_-]?\s*([=~#]?)/g
// Unlike EJS, Eta looks past strings and block comments for the end of a tag.
const TAG_END = new RegExp(
  String.raw`([_-]?%>)|${QUOTED}|\x60(?:[^\x60\\]+|\\[^])*\x60?|/\*[^]*?(?:\*/|$)`,
  'g',
)

export function scanEta(text: string): Use[] {
  const cursor = new Cursor(text)
  const program = new EmbeddedCode()
  for (const [, mark] of cursor.each(TAG_START)) {
    const { offset } = cursor
    const code = cursor.readUntil(TAG_END)
    if (code !== undefined && mark !== '#') program.add(code, offset)
  }
  return program.uses()
}
