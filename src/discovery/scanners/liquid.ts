import { Cursor } from '../expressions/cursor.ts'
import { usesOfHelper } from '../expressions/declarations.ts'
import { decodeJavaScriptString, QUOTED } from '../expressions/strings.ts'
import { type Expression, isSign } from '../expressions/token.ts'
import { tokenizeTag } from '../expressions/tokenize-tag.ts'
import { splitAtSpaces } from '../expressions/values.ts'
import type { Use } from '../use.ts'

interface Tag {
  readonly name: string
  readonly args: string
  /** Where the arguments start. */
  readonly offset: number
}

const TAG_START = /\{\{|\{%-?\s*(#|\w*)/g
const TAG_END = /(-?%\})/g
const OUTPUT_END = new RegExp(String.raw`(\}\})|${QUOTED}`, 'g')
const RAW_END = /\{%-?\s*endraw\s*-?%\}/g
const LINE = /^[ \t]*(\w+)(.*)/gm

export function scanLiquid(text: string): Use[] {
  const uses: Use[][] = []
  let isComment = false
  for (const { name, args, offset } of tagsOf(text)) {
    if (name === 'comment' || name === 'endcomment') isComment = name === 'comment'
    if (isComment || name === '#') continue
    if (args.includes('asset_')) uses.push(usesOfFilter(args, offset))
    if (!name.startsWith('asset_')) continue
    const [source = [], ...options] = splitAtSpaces(tokenizeTag(args, offset, decodeJavaScriptString).top)
    const helper = name.slice('asset_'.length)
    uses.push(usesOfHelper(helper, [source, ...options.map(withValue)], { offset, relativeTo: 'template' }))
  }
  return uses.flat()
}

/** In `'logo.svg' | asset_url`. After another filter the source is computed. */
function usesOfFilter(code: string, offset: number): Use[] {
  const tokens = tokenizeTag(code, offset, decodeJavaScriptString).top
  const pipe = tokens.findIndex((token) => isSign(token, '|'))
  const [, helper] = /^asset_(url|folder)$/.exec(tokens[pipe + 1]?.value ?? '') ?? []
  if (pipe < 1 || helper === undefined) return []
  return usesOfHelper(helper, [tokens.slice(pipe - 1, pipe)], { offset, relativeTo: 'template' })
}

/** An output has no name. */
function* tagsOf(text: string): Generator<Tag> {
  const cursor = new Cursor(text)
  for (const [, name] of cursor.each(TAG_START)) {
    const { offset } = cursor
    const args = cursor.readUntil(name === undefined ? OUTPUT_END : TAG_END) ?? ''
    if (name === 'raw') cursor.take(RAW_END)
    else if (name === 'liquid') yield* linesOf(args, offset)
    else yield { name: name ?? '', args, offset }
  }
}

/** `{% liquid … %}` holds one tag a line. */
function* linesOf(body: string, start: number): Generator<Tag> {
  for (const { 0: line, 1: name = '', 2: args = '', index } of body.matchAll(LINE)) {
    yield { name, args, offset: start + index + line.length - args.length }
  }
}

/** A name alone, such as `defer`, is true. */
function withValue(option: Expression): Expression {
  const [name, separator] = option
  if (name === undefined || separator !== undefined) return option
  return [name, { ...name, type: 'sign', value: ':' }, { ...name, type: 'word', value: 'true' }]
}
