import { LimitError, UsageError } from '../../base/errors/index.ts'
import { entries, isIterable, isList, isPlainObject } from './arrays.ts'
import { isInteger, toText } from './to-text.ts'

/** PHP's default depth. It also ends a value that contains itself. */
const MAX_DEPTH = 512

/** The flags of {@link jsonEncode}. */
export type JsonOptions = {
  /** `JSON_FORCE_OBJECT`: lists are written as objects too. */
  forceObject?: boolean
}

/**
 * `json_encode` with `JSON_HEX_TAG`. Slashes, angle brackets and all but ASCII are escaped, so the result is safe in a
 * script. An object's `toJSON()` is used as PHP uses `jsonSerialize()`.
 */
export function jsonEncode(value: unknown, { forceObject = false }: JsonOptions = {}): string {
  return encode(value, forceObject, 0)
}

function encode(given: unknown, forceObject: boolean, depth: number): string {
  const value = hasToJson(given) ? given.toJSON() : given
  if (typeof value === 'string' || value instanceof String) return encodeText(`${value}`)
  if (typeof value === 'number') return encodeNumber(value)
  if (typeof value === 'boolean' || typeof value === 'bigint') return `${value}`
  if (typeof value !== 'object' || value === null) return 'null'
  if (depth >= MAX_DEPTH) {
    const message = `JSON can be at most ${MAX_DEPTH} levels deep. Does the value contain itself?`
    throw new LimitError(7406, message, { limit: MAX_DEPTH })
  }
  const members = isIterable(value) ? entries(value) : Object.entries(value)
  const encodeMember = (member: unknown): string => encode(member, forceObject, depth + 1)
  if (!forceObject && isWrittenAsList(value)) return `[${members.map(([, member]) => encodeMember(member))}]`
  return `{${members.map(([key, member]) => `${encodeText(`${key}`)}:${encodeMember(member)}`)}}`
}

function isWrittenAsList(value: object): boolean {
  return value instanceof Map || isPlainObject(value) ? isList(value) : isIterable(value)
}

function encodeText(text: string): string {
  return JSON.stringify(text).replace(/[/<>\u0080-\uffff]/g, (character) => {
    if (character === '/') return '\\/'
    const hex = character.charCodeAt(0).toString(16).padStart(4, '0')
    return `\\u${character === '<' || character === '>' ? hex.toUpperCase() : hex}`
  })
}

function encodeNumber(value: number): string {
  if (!Number.isFinite(value)) {
    throw new UsageError(7407, `JSON has no way to write ${value}. Pass a finite number or null.`, { value })
  }
  if (isInteger(value)) return toText(value)
  const size = Math.abs(value)
  return size >= 1e-4 && size < 1e17 ? `${value}` : value.toExponential().replace(/^(-?\d)e/, '$1.0e')
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return (
    typeof value === 'object' && value !== null && 'toJSON' in value && typeof value.toJSON === 'function'
  )
}
