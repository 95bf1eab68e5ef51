import { normalizeAttributes } from '../../html/index.ts'
import { entries, htmlSpecialChars, isIterable, toText } from '../../php/index.ts'

/** The attributes of a tag in their order. Setting one again keeps its position. */
export type TagAttributes = Map<string, unknown>

/** The arguments of a ViewHelper that writes a tag. */
export const TAG_ARGUMENTS = {
  additionalAttributes: { type: 'array' },
  data: { type: 'array' },
  aria: { type: 'array' },
} as const

/** The attributes that a template gave to a tag. Of the undeclared ones, only `alt` may be empty. */
export function givenAttributes(
  args: { readonly [Name in keyof typeof TAG_ARGUMENTS]: unknown },
  undeclared: Readonly<Record<string, unknown>>,
): TagAttributes {
  const prefixed = (prefix: string, list: unknown): [string, unknown][] =>
    isIterable(list) ? entries(list).map(([name, value]) => [prefix + name, value]) : []
  const attributes = [
    ...prefixed('', args.additionalAttributes),
    ...prefixed('data-', args.data),
    ...prefixed('aria-', args.aria),
    ...Object.entries(undeclared).filter(([name, value]) => value !== '' || name === 'alt'),
  ]
  return new Map(attributes.filter(([, value]) => value !== null && value !== undefined && value !== false))
}

/** Attributes as Fluid writes them, each with a space before it. */
export function writeTagAttributes(attributes: TagAttributes, owner: string): string {
  const texts = [...attributes].map(([name, value]) => [name, value === true ? name : toText(value)])
  return Object.entries(normalizeAttributes(Object.fromEntries(texts), owner))
    .map(([name, value]) => ` ${name}="${htmlSpecialChars(toText(value))}"`)
    .join('')
}
