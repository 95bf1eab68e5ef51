import { UsageError } from '../../base/errors/index.ts'
import { isArray } from './arrays.ts'
import { typeName } from './type-name.ts'

/** PHP's `precision` setting. */
const PRINTED_DIGITS = 14

/** JavaScript has one type of number, so whole numbers within PHP's 64 bits count as integers. */
const INTEGER_LIMIT = 2 ** 63

/** `(string)`: `true` is `'1'`, `false` and `null` are empty, floats have 14 digits and arrays are `'Array'`. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return Number.isSafeInteger(value) ? `${value}` : numberToText(value)
  if (value === null || value === undefined || value === false) return ''
  if (value === true) return '1'
  if (typeof value === 'bigint' || isStringable(value)) return value.toString()
  if (isArray(value)) return 'Array'
  const type = typeName(value)
  throw new UsageError(
    7400,
    `A value of type ${type} cannot be turned into text. Use one of its properties, or give it a toString() method.`,
    { type },
  )
}

/** Whether the value is an object with a `toString()` written for it, as PHP's `Stringable`. */
export function isStringable(value: unknown): value is { toString(): string } {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false
  return typeof value.toString === 'function' && value.toString !== Object.prototype.toString
}

/** `is_int`. */
export function isInteger(value: unknown): boolean {
  if (typeof value !== 'number') return typeof value === 'bigint'
  return Number.isInteger(value) && Math.abs(value) < INTEGER_LIMIT
}

/** A float with at most so many significant digits, and with an exponent when they don't reach its point. */
export function formatFloat(value: number, digits: number): string {
  if (Number.isNaN(value)) return 'NAN'
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF'
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e') as [string, string]
  if (Number(exponent) >= -4 && Number(exponent) < digits) return `${Number(value.toPrecision(digits))}`
  const shortest = `${Number(mantissa)}`
  return `${shortest.includes('.') ? shortest : `${shortest}.0`}E${exponent}`
}

function numberToText(value: number): string {
  return isInteger(value) ? `${BigInt(value)}` : formatFloat(value, PRINTED_DIGITS)
}
