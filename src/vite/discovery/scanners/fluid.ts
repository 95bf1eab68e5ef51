import { Cursor } from '../expressions/cursor.ts'
import { usesOf } from '../expressions/declarations.ts'
import { decodePlainString, QUOTED } from '../expressions/strings.ts'
import { type Expression, splitAtCommas, type Token } from '../expressions/token.ts'
import { tokenizeTag } from '../expressions/tokenize-tag.ts'
import { optionsOf } from '../expressions/values.ts'
import type { Use } from '../use.ts'

const START =
  /<!\[CDATA\[|<f:comment\s*>|<f:asset\.(css|script|module)(?=\s)|(?:\{|->)\s*f:asset\.(css|script|module)\(/g
const COMMENT_EDGE = /<(\/)?f:comment\s*>/g
const ATTRIBUTE = new RegExp(String.raw`\s*([\w:.-]+)\s*=\s*(${QUOTED})`, 'y')
// A quote with a backslash belongs to a call that itself stands in a string.
const CALL_STOP = new RegExp(String.raw`\\.|${QUOTED}|(\()|(\))`, 'g')

type Arguments = ReadonlyMap<string, Expression>

export function scanFluid(text: string): Use[] {
  const cursor = new Cursor(text)
  const uses: Use[][] = []
  for (const { 0: start, 1: tag, 2: inline, index } of cursor.each(START)) {
    if (tag) uses.push(usesOfViewHelper(tag, readAttributes(cursor), index))
    else if (inline) uses.push(usesOfViewHelper(inline, readInlineArguments(cursor), index))
    else if (start.startsWith('<!')) cursor.take(/\]\]>/g)
    else cursor.skipNested(COMMENT_EDGE)
  }
  return uses.flat()
}

function usesOfViewHelper(name: string, args: Arguments, offset: number): Use[] {
  const fields = new Map([...args].map(([key, value]) => [key, value.map(hideVariables)]))
  return usesOf({
    kind: name === 'css' ? 'style' : name === 'script' ? 'script' : 'module',
    source: fields.get(name === 'css' ? 'href' : 'src'),
    specifier: name === 'module' ? fields.get('identifier') : undefined,
    options: { fields, isOpen: false },
    offset,
    relativeTo: 'either',
  })
}

function hideVariables(token: Token): Token {
  return token.type === 'string' && token.value.includes('{') ? { ...token, type: 'opaque' } : token
}

function readAttributes(cursor: Cursor): Arguments {
  const args = new Map<string, Expression>()
  for (const { 1: name = '', 2: quoted = '', index } of cursor.each(ATTRIBUTE)) {
    const value = decodePlainString(quoted)
    const isArray = name === 'additionalAttributes'
    args.set(
      name,
      isArray ? tokenizeTag(value, index, decodePlainString).top : [{ type: 'string', value, offset: index }],
    )
  }
  return args
}

function readInlineArguments(cursor: Cursor): Arguments {
  const start = cursor.offset
  let depth = 1
  for (const [, opening, closing] of cursor.each(CALL_STOP)) {
    if (opening) depth++
    if (closing && --depth === 0) break
  }
  const code = cursor.text.slice(start, cursor.offset - 1)
  const isInString = /^[^'"]*\\['"]/.test(code)
  const unescaped = isInString ? code.replace(/\\(['"\\])/g, '$1') : code
  return optionsOf(splitAtCommas(tokenizeTag(unescaped, start, decodePlainString).top)).fields
}
