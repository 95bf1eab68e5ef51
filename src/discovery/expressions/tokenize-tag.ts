import { QUOTED } from './strings.ts'
import { TokenTree } from './token.ts'

const TOKEN = new RegExp(String.raw`(${QUOTED})|([\w$@-]+)|[=!]=+|\S`, 'g')

/** Reads the code in a tag of a template language that is not JavaScript. `offset` is where the code starts. */
export function tokenizeTag(
  code: string,
  offset: number,
  decodeString: (literal: string) => string,
): TokenTree {
  const tree = new TokenTree()
  for (const { 0: text, 1: quoted, 2: word, index } of code.matchAll(TOKEN)) {
    if (quoted) tree.add('string', decodeString(quoted), offset + index)
    else if (word) tree.add('word', word, offset + index)
    else tree.addSign(text, offset + index)
  }
  return tree
}
