import { UsageError } from '../errors/index.ts'
import { escapeHtml } from './escape-html.ts'

/** `''` and `true` give the bare attribute; `false`, `null` and `undefined` remove it. */
export type AttributeValue = string | number | boolean | null | undefined

/** The attributes of a tag, by name. */
export type Attributes = Readonly<Record<string, AttributeValue>>

const ATTRIBUTE_NAME = /^[\p{L}_:@][\p{L}\p{N}_:.@-]*$/u

/**
 * A checked copy of `attributes` in the form in which they are merged and stored: names in lower case, as
 * browsers compare them, and `undefined` as `null`, which survives JSON. `owner` is for the error message.
 */
export function normalizeAttributes(attributes: Attributes, owner: string): Attributes {
  const normalized: Record<string, AttributeValue> = {}
  for (const name of Object.keys(attributes)) {
    const value = attributes[name] ?? null
    if (!ATTRIBUTE_NAME.test(name) || name === '__proto__') {
      throw new UsageError(1101, `${owner}: ${JSON.stringify(name)} is not a valid attribute name.`, { name })
    }
    if (
      (typeof value === 'object' && value !== null) ||
      typeof value === 'function' ||
      typeof value === 'symbol'
    ) {
      const message = `${owner}: the attribute "${name}" must be a string, a number, a boolean or null.`
      throw new UsageError(1102, message, { name })
    }
    normalized[name.toLowerCase()] = value
  }
  return normalized
}

/** Whether an attribute with this value is written at all. */
export function isPresent(value: AttributeValue): value is string | number | true {
  return value !== false && value !== null && value !== undefined
}

/** Writes normalized attributes, each with a space before it, but for those that `leftOut` has too. */
export function writeAttributes(attributes: Attributes, leftOut?: Attributes): string {
  let html = ''
  for (const name in attributes) {
    const value = attributes[name]
    if (!isPresent(value) || (leftOut && Object.hasOwn(leftOut, name))) continue
    html += value === true || value === '' ? ` ${name}` : ` ${name}="${escapeHtml(String(value))}"`
  }
  return html
}
