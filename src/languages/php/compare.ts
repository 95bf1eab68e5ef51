import { entries, isArray, type PhpArray } from './arrays.ts'
import { toBool } from './to-bool.ts'
import { isNumeric, toNumber } from './to-number.ts'
import { isStringable, toText } from './to-text.ts'

/** The result for values that have no order: `<`, `>` and `==` with 0 are all false for it. */
const UNORDERED = Number.NaN

/** `==`. */
export function looseEquals(left: unknown, right: unknown): boolean {
  return left === right || compare(left, right) === 0
}

/** `===`: arrays are equal when they hold identical keys and values in the same order. */
export function strictEquals(left: unknown, right: unknown): boolean {
  if ((left ?? null) === (right ?? null)) return true
  if (isNumber(left) && isNumber(right)) return order(left, right) === 0
  if (!isArray(left) || !isArray(right)) return false
  const ours = entries(left)
  const theirs = entries(right)
  return (
    ours.length === theirs.length &&
    ours.every(([key, value], index) => key === theirs[index]?.[0] && strictEquals(value, theirs[index][1]))
  )
}

/** `<=>`: negative, 0 or positive, and NaN for values that have no order, such as two different objects. */
export function compare(left: unknown, right: unknown): number {
  if (left === right) return 0
  if (isNumeric(left) && isNumeric(right)) return order(toExactNumber(left), toExactNumber(right))
  if (isTextOrNull(left) && isTextOrNull(right)) return compareText(left ?? '', right ?? '')
  if (isBoolOrNull(left) || isBoolOrNull(right)) return Number(toBool(left)) - Number(toBool(right))
  if (isArray(left)) return isArray(right) ? compareArrays(left, right) : 1
  if (isArray(right)) return -1
  if (left instanceof Date && right instanceof Date) return order(left.getTime(), right.getTime())
  return hasText(left) && hasText(right) ? compareText(toText(left), toText(right)) : UNORDERED
}

function compareArrays(left: PhpArray, right: PhpArray): number {
  const ours = entries(left)
  const theirs = new Map(entries(right))
  if (ours.length !== theirs.size) return order(ours.length, theirs.size)
  for (const [key, value] of ours) {
    const result = theirs.has(key) ? compare(value, theirs.get(key)) : UNORDERED
    if (result !== 0) return result
  }
  return 0
}

/** By code point, which is the order of PHP's UTF-8 bytes. JavaScript's `<` puts emoji before U+E000. */
function compareText(left: string, right: string): number {
  let index = 0
  while (index < left.length && left[index] === right[index]) index++
  return order(left.codePointAt(index) ?? -1, right.codePointAt(index) ?? -1)
}

/** Long identifiers that differ only in their last digits would be the same float. */
function toExactNumber(value: unknown): number | bigint {
  if (isNumber(value)) return value
  return typeof value === 'string' && /^-?\d{16,40}$/.test(value) ? BigInt(value) : toNumber(value)
}

function order(left: number | bigint, right: number | bigint): number {
  if (left < right) return -1
  if (left > right) return 1
  return left >= right ? 0 : UNORDERED
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint'
}

function isTextOrNull(value: unknown): value is string | null | undefined {
  return typeof value === 'string' || value === null || value === undefined
}

function isBoolOrNull(value: unknown): boolean {
  return typeof value === 'boolean' || value === null || value === undefined
}

function hasText(value: unknown): boolean {
  return typeof value === 'string' || isNumber(value) || isStringable(value)
}
