import {
  compare,
  isArray,
  isNumeric,
  isStringable,
  looseEquals,
  modulo,
  strictEquals,
  toBool,
  toInt,
  toNumber,
  toText,
  values,
} from '../../php/index.ts'
import { ConditionError } from './condition-error.ts'
import type { Expression } from './context.ts'
import { matchesPattern } from './patterns.ts'

interface BinaryOperator {
  readonly precedence: number
  readonly combine: (left: Expression, right: Expression) => Expression
}

interface UnaryOperator {
  readonly precedence: number
  readonly apply: (value: unknown) => unknown
}

const MAX_RANGE = 100_000

const OR: BinaryOperator = {
  precedence: 10,
  combine: (left, right) => (context) => toBool(left(context)) || toBool(right(context)),
}
const AND: BinaryOperator = {
  precedence: 15,
  combine: (left, right) => (context) => toBool(left(context)) && toBool(right(context)),
}
const NOT: UnaryOperator = { precedence: 50, apply: (value) => !toBool(value) }

export const BINARY_OPERATORS: ReadonlyMap<string, BinaryOperator> = new Map([
  ['or', OR],
  ['||', OR],
  ['xor', eager(12, (a, b) => toBool(a) !== toBool(b))],
  ['and', AND],
  ['&&', AND],
  ['|', eager(16, (a, b) => toInt(a) | toInt(b))],
  ['^', eager(17, (a, b) => toInt(a) ^ toInt(b))],
  ['&', eager(18, (a, b) => toInt(a) & toInt(b))],
  ['==', eager(20, looseEquals)],
  ['!=', eager(20, (a, b) => !looseEquals(a, b))],
  ['===', eager(20, isSame)],
  ['!==', eager(20, (a, b) => !isSame(a, b))],
  ['<', eager(20, (a, b) => compare(a, b) < 0)],
  ['<=', eager(20, (a, b) => compare(a, b) <= 0)],
  ['>', eager(20, (a, b) => compare(a, b) > 0)],
  ['>=', eager(20, (a, b) => compare(a, b) >= 0)],
  ['in', eager(20, isIn)],
  ['not in', eager(20, (a, b) => !isIn(a, b))],
  ['contains', eager(20, (a, b) => toText(a).includes(toText(b)))],
  ['starts with', eager(20, (a, b) => toText(a).startsWith(toText(b)))],
  ['ends with', eager(20, (a, b) => toText(a).endsWith(toText(b)))],
  ['matches', eager(20, (a, b) => matchesPattern(toText(a), toText(b)))],
  ['..', eager(25, range)],
  ['<<', eager(25, (a, b) => toInt(a) * 2 ** toInt(b))],
  ['>>', eager(25, (a, b) => Math.floor(toInt(a) / 2 ** toInt(b)))],
  ['+', eager(30, (a, b) => toNumber(a) + toNumber(b))],
  ['-', eager(30, (a, b) => toNumber(a) - toNumber(b))],
  ['~', eager(40, (a, b) => toText(a) + toText(b))],
  ['*', eager(60, (a, b) => toNumber(a) * toNumber(b))],
  ['/', eager(60, (a, b) => toNumber(a) / divisor(toNumber(b)))],
  ['%', eager(60, (a, b) => modulo(a, divisor(toInt(b))))],
  ['**', eager(200, (a, b) => toNumber(a) ** toNumber(b))],
])

export const UNARY_OPERATORS: ReadonlyMap<string, UnaryOperator> = new Map([
  ['not', NOT],
  ['!', NOT],
  ['-', { precedence: 500, apply: (value) => -toNumber(value) }],
  ['+', { precedence: 500, apply: toNumber }],
  ['~', { precedence: 500, apply: (value) => ~toInt(value) }],
])

/** An operator that always evaluates both sides. */
function eager(precedence: number, apply: (left: unknown, right: unknown) => unknown): BinaryOperator {
  return { precedence, combine: (left, right) => (context) => apply(left(context), right(context)) }
}

/** A value such as a locale has methods, and is its text all the same. */
function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'string' && isStringable(b)) return a === toText(b)
  return typeof b === 'string' && isStringable(a) ? toText(a) === b : strictEquals(a, b)
}

function isIn(value: unknown, list: unknown): boolean {
  if (!isArray(list)) throw new ConditionError(1525, '"in" needs a list on its right, such as [1, 2].', {})
  return values(list).some((item) => isSame(item, value))
}

function divisor(value: number): number {
  if (value === 0) throw new ConditionError(1526, 'It divides by zero. Test the divisor first.', {})
  return value
}

function range(from: unknown, to: unknown): unknown[] {
  if (isLetter(from) && isLetter(to)) {
    return numbersBetween(from.charCodeAt(0), to.charCodeAt(0)).map((code) => String.fromCharCode(code))
  }
  return numbersBetween(toNumber(from), toNumber(to))
}

function isLetter(value: unknown): value is string {
  return typeof value === 'string' && value.length === 1 && !isNumeric(value)
}

function numbersBetween(first: number, last: number): number[] {
  const length = Math.floor(Math.abs(last - first)) + 1
  if (length > MAX_RANGE) {
    throw new ConditionError(
      1527,
      `A range has at most ${MAX_RANGE} items. Compare with < and > instead.`,
      {},
    )
  }
  return Array.from({ length }, (_, index) => (last < first ? first - index : first + index))
}
