import { Cursor } from '../expressions/cursor.ts'
import { usesOfHelper } from '../expressions/declarations.ts'
import { decodePlainString, QUOTED } from '../expressions/strings.ts'
import { type Expression, isSign, isWord } from '../expressions/token.ts'
import { tokenizeTag } from '../expressions/tokenize-tag.ts'
import { splitAtSpaces } from '../expressions/values.ts'
import type { Use } from '../use.ts'

// One backslash escapes a mustache; two are a backslash before a live one.
const TAG_START = /((?<!\\)\\\{\{+)|\{\{(?:(\{\{)|~?(!--|!)|~?[{&#]?)/g
const TAG_END = new RegExp(String.raw`(\}?~?\}\})|${QUOTED}`, 'g')
const RAW_EDGE = /(?<close>\{\{\{\{\/)|(?<open>\{\{\{\{)/g

export function scanHandlebars(text: string): Use[] {
  const cursor = new Cursor(text)
  const calls: Expression[][] = []
  for (const [, escaped, raw, comment] of cursor.each(TAG_START)) {
    if (escaped) continue
    const { offset } = cursor
    if (raw) cursor.readNested(RAW_EDGE)
    else if (comment) cursor.take(comment === '!' ? /\}\}/g : /--~?\}\}/g)
    else calls.push(tokenizeTag(cursor.readUntil(TAG_END) ?? '', offset, decodePlainString).levels)
  }
  return calls.flat().flatMap(usesOfCall)
}

/** A mustache or a subexpression. */
function usesOfCall([receiver, dot, helper, ...rest]: Expression): Use[] {
  if (!isWord(receiver, 'asset') || !isSign(dot, '.') || helper === undefined) return []
  // Brackets hold a subexpression, whose result is computed.
  if (rest[0]?.type === 'group') return []
  // Handlebars knows the template's file only when it is compiled with `srcName`.
  return usesOfHelper(helper.value, splitAtSpaces(rest), { offset: helper.offset, relativeTo: 'either' })
}
