import { isDocument, isStartTag, readSignificantToken, skipToken, type Token } from '../document/index.ts'

const IN_HEAD = new Set('html head base link meta title script style noscript noframes template'.split(' '))

/** Where the head ends in the start of a page, or `undefined` while more text could change the answer. */
export function findEndOfHead(html: string): { end: number; isDocument: boolean } | undefined {
  let position: number | undefined = 0
  while (position !== undefined) {
    const token: Token | undefined = readSignificantToken(html, position)
    if (token === undefined) return undefined
    const closesHead = token.kind === 'end-tag' && token.name === 'head'
    if (closesHead || (token.kind !== 'doctype' && !IN_HEAD.has(token.name))) {
      if (!isStartTag(token, 'body') && !isDocument(html.slice(0, token.end)))
        return { end: 0, isDocument: false }
      return { end: closesHead ? token.end : token.start, isDocument: true }
    }
    position = skipToken(html, token)
  }
  return undefined
}
