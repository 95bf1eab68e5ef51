import { pairTags, sourceOf, type Token, tokenize } from '../tags/index.ts'

/** How to shorten a text. */
export interface CropOptions {
  /** Characters to keep: from the start, or from the end when negative. 0 keeps all. */
  readonly length: number
  readonly ellipsis: string
  readonly wholeWords: boolean
}

const ENTITY_OR_CHARACTER = /&(?:#\d+|#x[\da-f]+|[a-z][a-z\d]*);|./gisu
const WHITE_SPACE = /^[ \t\n\r\f]$/
const CODE_ELEMENTS = ['script', 'style']

/** Shortens plain text. */
export function crop(text: string, { length, ellipsis, wholeWords }: CropOptions): string {
  const characters = [...text]
  if (length === 0 || characters.length <= Math.abs(length)) return text
  if (length < 0) {
    const tail = characters.slice(length).join('')
    return ellipsis + (wholeWords ? tail.slice(Math.max(tail.indexOf(' '), 0)) : tail)
  }
  const head = characters.slice(0, length).join('')
  const space = wholeWords ? head.lastIndexOf(' ') : -1
  return (space > 0 ? head.slice(0, space) : head) + ellipsis
}

/** Shortens markup. Tags do not count, an entity counts once, and what is open at the cut is closed. */
export function cropHtml(html: string, { length, ellipsis, wholeWords }: CropOptions): string {
  if (length === 0) return html
  // Cropping from the end is the same walk over everything reversed.
  const inDirection = <Item>(items: Item[]): Item[] => (length < 0 ? items.toReversed() : items)
  const tokens = tokenize(html)
  const partners = pairTags(tokens)
  let remaining = Math.abs(length)

  for (const [cut, token] of inDirection([...tokens.entries()])) {
    if (token.kind !== 'text' || isCode(tokens[cut - 1])) continue
    const characters = inDirection([...(token.source.match(ENTITY_OR_CHARACTER) ?? [])])
    if (characters.length <= remaining) {
      remaining -= characters.length
      continue
    }
    const end = wholeWords ? lastWordEnd(characters, remaining) : remaining
    const source = inDirection([...characters.slice(0, end), ellipsis]).join('')
    const isKept = (index: number): boolean => (length < 0 ? index >= cut : index <= cut)
    const shortened = tokens.with(cut, { ...token, source })
    return sourceOf(shortened.filter((_, index) => isKept(index) || isKept(partners.get(index) ?? index)))
  }
  return html
}

function lastWordEnd(characters: readonly string[], limit: number): number {
  const space = characters.slice(0, limit + 1).findLastIndex((character) => WHITE_SPACE.test(character))
  return Math.max(space, 0)
}

function isCode(before: Token | undefined): boolean {
  return before?.kind === 'start' && CODE_ELEMENTS.includes(before.name)
}
