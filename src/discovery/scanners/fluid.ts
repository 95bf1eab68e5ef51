import { Cursor } from '../expressions/cursor.ts'
import { HELPER_KINDS, usesOf } from '../expressions/declarations.ts'
import { decodePlainString, QUOTED } from '../expressions/strings.ts'
import { type Expression, splitAtCommas, type Token } from '../expressions/token.ts'
import { tokenizeTag } from '../expressions/tokenize-tag.ts'
import { optionsOf } from '../expressions/values.ts'
import type { Use } from '../use.ts'

const NAME = String.raw`f:[aA]sset\.([cC]ss|[sS]cript|[mM]odule|[pP]reload|[uU]rl|[fF]older)`
const INLINE = String.raw`(?:\{|->|\|)\s*${NAME}\(`
const START = new RegExp(String.raw`<!\[CDATA\[|<f:comment\s*>|<${NAME}(?=\s)|${INLINE}`, 'g')
const START_IN_CDATA = new RegExp(String.raw`\]\]>|(\{\{(?=\{))|(\}\}\})|${INLINE}`, 'g')
const INLINE_START = new RegExp(INLINE, 'g')
const PARSING = /\{parsing\s+(?:on|true|(off|false))\s*\}/
const TAG_END = /\s*\/?>/y
const COMMENT_EDGE = /(?:(?<close><\/)|(?<open><))f:comment\s*>/g
const ATTRIBUTE = new RegExp(String.raw`\s*([\w:@.-]+)\s*=\s*(${QUOTED})`, 'y')
// A quote with a backslash belongs to a call that itself stands in a string.
const CALL_STOP = new RegExp(String.raw`\\.|${QUOTED}|(?<open>\()|(?<close>\))`, 'g')

type Arguments = ReadonlyMap<string, Expression>

/** Reads as Fluid's parser does, without loading the engine into projects that have no use for it. */
export function scanFluid(text: string): Use[] {
  if (PARSING.exec(text)?.[1]) return []
  const lastCdataEnd = text.lastIndexOf(']]>')
  const cursor = new Cursor(text)
  const uses: Use[][] = []
  for (const { 0: start, 1: tag, 2: inline, index } of cursor.each(START)) {
    if (tag) uses.push(usesWithInner(tag, readAttributes(cursor), index))
    else if (inline) uses.push(usesWithInner(inline, readInlineArguments(cursor), index))
    else if (start.startsWith('<f:comment')) cursor.readNested(COMMENT_EDGE)
    else if (index < lastCdataEnd) uses.push(scanCdata(cursor))
  }
  return uses.flat()
}

/** Only what stands in `{{{…}}}` is Fluid there. */
function scanCdata(cursor: Cursor): Use[] {
  const uses: Use[][] = []
  let isInBraces = false
  for (const { 1: opening, 2: closing, 3: inline, index } of cursor.each(START_IN_CDATA)) {
    if (opening || closing) isInBraces = opening !== undefined
    else if (!inline) break
    else if (isInBraces) uses.push(usesWithInner(inline, readInlineArguments(cursor), index))
  }
  return uses.flat()
}

/** An argument may hold a call, as in `src="{f:asset.folder(src: 'editor')}editor.js"`. */
function usesWithInner(name: string, args: Arguments, offset: number): Use[] {
  const uses = [usesOfViewHelper(name, args, offset)]
  const tokens = [...args.values()].flat()
  for (const { type, value, children = [] } of tokens) {
    for (const child of children) tokens.push(child)
    const cursor = new Cursor(type === 'string' ? value : '')
    for (const [, inner = ''] of cursor.each(INLINE_START)) {
      uses.push(usesOfViewHelper(inner, readInlineArguments(cursor), offset))
    }
  }
  return uses.flat()
}

function usesOfViewHelper(written: string, args: Arguments, offset: number): Use[] {
  const name = written.toLowerCase()
  const fields = new Map([...args].map(([key, value]) => [key, value.map(hideVariables)]))
  return usesOf({
    kind: HELPER_KINDS.get(name) ?? 'module',
    source: fields.get(name === 'css' || name === 'preload' ? 'href' : 'src'),
    specifier: name === 'module' ? fields.get('identifier') : undefined,
    options: { fields, isOpen: false },
    offset,
    relativeTo: 'template',
  })
}

function hideVariables(token: Token): Token {
  return token.type === 'string' && /[{<]/.test(token.value) ? { ...token, type: 'opaque' } : token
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
  // A tag that is not well formed is text.
  return cursor.take(TAG_END) ? args : new Map()
}

function readInlineArguments(cursor: Cursor): Arguments {
  const start = cursor.offset
  const code = cursor.readNested(CALL_STOP).slice(0, -1)
  const isInString = /^[^'"]*\\['"]/.test(code)
  const unescaped = isInString ? code.replace(/\\(['"\\])/g, '$1') : code
  return optionsOf(splitAtCommas(tokenizeTag(unescaped, start, decodePlainString).top)).fields
}
