import { loadParse5 } from '../../pipeline/index.ts'
import { ATTRIBUTE, type Token } from './tokenizer.ts'

/** An attribute's decoded value, and where the attribute stands, from its name to the end of its value. */
export interface Attribute {
  readonly value: string
  readonly start: number
  readonly end: number
}

const NEXT_ATTRIBUTE = new RegExp(ATTRIBUTE, 'y')

/** The attribute of a start tag with this lower-case name. Of two, the first counts, as in a browser. */
export function readAttribute(html: string, tag: Token, name: string): Attribute | undefined {
  NEXT_ATTRIBUTE.lastIndex = tag.start + 1 + tag.name.length
  for (let match = NEXT_ATTRIBUTE.exec(html); match !== null; match = NEXT_ATTRIBUTE.exec(html)) {
    const [whole, space = '', writtenName = '', value = ''] = match
    if (writtenName.toLowerCase() !== name) continue
    return { value: decodeValue(value), start: match.index + space.length, end: match.index + whole.length }
  }
  return undefined
}

/** All attributes of a start tag, by their lower-case names. */
export function readAttributes(html: string, tag: Token): Record<string, string> {
  const attributes = new Map<string, string>()
  NEXT_ATTRIBUTE.lastIndex = tag.start + 1 + tag.name.length
  for (let match = NEXT_ATTRIBUTE.exec(html); match !== null; match = NEXT_ATTRIBUTE.exec(html)) {
    const [, , name = '', value = ''] = match
    if (!attributes.has(name.toLowerCase())) attributes.set(name.toLowerCase(), decodeValue(value))
  }
  return Object.fromEntries(attributes)
}

/** Whether a start tag ends in `/>`, and that slash is not part of an unquoted value. */
export function isSelfClosing(html: string, tag: Token): boolean {
  if (html[tag.end - 2] !== '/') return false
  let attributesEnd = tag.start + 1 + tag.name.length
  NEXT_ATTRIBUTE.lastIndex = attributesEnd
  while (NEXT_ATTRIBUTE.test(html)) attributesEnd = NEXT_ATTRIBUTE.lastIndex
  return attributesEnd < tag.end - 1
}

function decodeValue(written: string): string {
  if (!written.includes('&')) return /^["']/.test(written) ? written.slice(1, -1) : written
  const [element] = loadParse5().parseFragment(`<br value=${written}>`).childNodes
  return element !== undefined && 'attrs' in element ? (element.attrs[0]?.value ?? '') : ''
}
