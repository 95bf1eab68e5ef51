import { Cursor } from '../expressions/cursor.ts'
import { findCalls } from '../expressions/find-calls.ts'
import { QUOTED } from '../expressions/strings.ts'
import { tokenizeTag } from '../expressions/tokenize-tag.ts'
import type { Use } from '../use.ts'

// `{{!` and `{{{` start no expression here. They are Handlebars or Fluid, in an .html file that could be any.
const TAG_START = /\{#|\{%-?\s*(raw|verbatim)\s*-?%\}|\{%-?|(?<!\{)\{\{(?!~?!|\{)-?/g
const TAG_END = new RegExp(String.raw`(-?[%}]\})|${QUOTED}`, 'g')
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' }

export function scanNunjucks(text: string): Use[] {
  const cursor = new Cursor(text)
  const uses: Use[][] = []
  for (const [start, raw] of cursor.each(TAG_START)) {
    const { offset } = cursor
    if (start === '{#') cursor.take(/#\}/g)
    else if (raw) cursor.readNested(edgesOf(raw))
    else uses.push(findCalls(tokenizeTag(cursor.readUntil(TAG_END) ?? '', offset, decodeString), 'root'))
  }
  return uses.flat()
}

function edgesOf(tag: string): RegExp {
  return new RegExp(String.raw`\{%-?\s*(?:(?<open>${tag})|(?<close>end${tag}))\s*-?%\}`, 'g')
}

function decodeString(literal: string): string {
  return literal.slice(1, -1).replace(/\\(.)/gs, (_, character: string) => CONTROLS[character] ?? character)
}
