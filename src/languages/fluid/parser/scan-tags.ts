import type { Excerpt } from './excerpt.ts'

export interface Attribute {
  readonly name: string
  readonly value: Excerpt
  readonly index: number
}

export interface Tag {
  readonly kind: 'opening' | 'closing' | 'empty'
  readonly prefix: string
  readonly name: string
  readonly attributes: readonly Attribute[]
  readonly start: number
  readonly end: number
}

export interface Cdata {
  readonly kind: 'cdata'
  readonly content: Excerpt
  readonly start: number
  readonly end: number
}

const CDATA = '<![CDATA['
const START = /<(\/?)([a-z\d.]+):([a-z\d.]+)|<!\[CDATA\[/gi
const ATTRIBUTE = /(\s*)([\w:@.-]+)\s*=\s*["']/y
const END = /\s*(\/?)>/y

/** The well-formed tags that have a prefix, and the CDATA sections. Everything else is text. */
export function* scanTags(excerpt: Excerpt): Generator<Tag | Cdata> {
  const deadEnds = new Set<number>()
  const lastCdataEnd = excerpt.text.lastIndexOf(']]>')
  for (let match = excerpt.match(START, 0); match !== null; ) {
    const found =
      match[0] === CDATA ? readCdata(excerpt, match.index, lastCdataEnd) : readTag(excerpt, match, deadEnds)
    if (found !== undefined) yield found
    match = excerpt.match(START, found?.end ?? match.index + 1)
  }
}

function readCdata(excerpt: Excerpt, start: number, lastEnd: number): Cdata | undefined {
  if (lastEnd < start) return undefined
  const end = excerpt.text.indexOf(']]>', start)
  return { kind: 'cdata', content: excerpt.slice(start + CDATA.length, end), start, end: end + 3 }
}

/** `deadEnds` are places from which no tag ended. Not trying them again keeps the scan linear. */
function readTag(excerpt: Excerpt, match: RegExpExecArray, deadEnds: Set<number>): Tag | undefined {
  const { 0: opening, 1: slash, 2: prefix, 3: name = '', index: start } = match
  if (prefix === undefined) return undefined
  const attributes: Attribute[] = []
  let index = start + opening.length
  while (!deadEnds.has(index)) {
    deadEnds.add(index)
    const end = excerpt.match(END, index)
    if (end !== null) {
      const kind = slash ? 'closing' : end[1] ? 'empty' : 'opening'
      return { kind, prefix, name, attributes, start, end: index + end[0].length }
    }
    const attribute = slash ? null : excerpt.match(ATTRIBUTE, index)
    if (attribute === null) return undefined
    const { 0: text, 1: space = '', 2: key = '' } = attribute
    const quote = index + text.length - 1
    const closing = excerpt.closingQuote(quote)
    if (closing === -1) return undefined
    attributes.push({ name: key, value: excerpt.unquote(quote, closing), index: index + space.length })
    index = closing + 1
  }
  return undefined
}
