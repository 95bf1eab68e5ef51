import { entries, isIterable, toText } from '../../../languages/php/index.ts'
import type { TagAttributes } from './write-attributes.ts'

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
  const attributes = [
    ...prefixed('', args.additionalAttributes),
    ...prefixed('data-', args.data),
    ...prefixed('aria-', args.aria),
    ...Object.entries(undeclared).filter(([name, value]) => value !== '' || name === 'alt'),
  ]
  return Object.fromEntries(
    attributes
      .filter(([, value]) => value !== null && value !== undefined && value !== false)
      .map(([name, value]) => [name.toLowerCase(), value === true ? name : toText(value)]),
  )
}

function prefixed(prefix: string, list: unknown): [string, unknown][] {
  return isIterable(list) ? entries(list).map(([name, value]) => [prefix + name, value]) : []
}
