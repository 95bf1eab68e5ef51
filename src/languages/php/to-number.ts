import { toBool } from './to-bool.ts'

const NUMBER_PREFIX = /^[ \t\n\r\v\f]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/
const BLANK = /^[ \t\n\r\v\f]*$/

/** `is_numeric`: a number, or text that is a decimal number with nothing but white space around it. */
export function isNumeric(value: unknown): boolean {
  if (typeof value !== 'string') return typeof value === 'number' || typeof value === 'bigint'
  const prefix = NUMBER_PREFIX.exec(value)
  return prefix !== null && BLANK.test(value.slice(prefix[0].length))
}

/** `(float)`: text gives the number that it starts with, or 0. Anything else gives 1 if it is true. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value
  if (typeof value === 'string') return Number(NUMBER_PREFIX.exec(value)?.[0] ?? 0)
  if (typeof value === 'bigint') return Number(value)
  return toBool(value) ? 1 : 0
}

/** `(int)`: the number without its fraction. Infinity and NaN give 0. */
export function toInt(value: unknown): number {
  const number = toNumber(value)
  return Number.isFinite(number) ? Math.trunc(number) || 0 : 0
}
