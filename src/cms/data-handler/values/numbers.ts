import type { CheckColumn, NumberColumn, Range } from '../../database/index.ts'
import { type Checked, mustBe } from './checked.ts'

const LARGEST_INTEGER = 2 ** 31 - 1
/** A unit may follow, as in `64px`. More digits may not: `1,5` and `1 000` are not 1. */
const NUMBER_WITH_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*[\p{L}%]*$/iu

export function checkNumber({ format, range }: NumberColumn, value: unknown): Checked<number> {
  const number =
    typeof value === 'string' ? Number(NUMBER_WITH_UNIT.exec(value.trim())?.[1]) : numberOf(value)
  if (!Number.isFinite(number)) return mustBe('a number', value)
  if (format === 'decimal') return { value: clamp(number, range) }
  const integer = clamp(Math.trunc(number), range)
  return Number.isSafeInteger(integer)
    ? { value: integer }
    : mustBe(`within ±${Number.MAX_SAFE_INTEGER}`, value)
}

/** An integer of 32 bits, as choices and uids are. */
export function checkInteger(value: unknown): Checked<number> {
  const number =
    typeof value === 'string' && /^[+-]?\d+$/.test(value.trim()) ? Number(value) : numberOf(value)
  if (!Number.isInteger(number)) return mustBe('an integer', value)
  return Math.abs(number) <= LARGEST_INTEGER
    ? { value: number || 0 }
    : mustBe(`within ±${LARGEST_INTEGER}`, value)
}

/** Only the column's own bits are kept. */
export function checkCheckbox({ bits = 1 }: CheckColumn, value: unknown): Checked<number> {
  const mask = checkInteger(typeof value === 'boolean' ? Number(value) : value)
  if ('problem' in mask || mask.value < 0) return mustBe('true, false or a number from 0 up', value)
  return { value: mask.value % 2 ** bits }
}

export function clamp(number: number, { lower = number, upper }: Range = {}): number {
  const atLeastLower = Math.max(number, lower)
  // The databases disagree about -0.
  return Math.min(atLeastLower, upper ?? atLeastLower) || 0
}

function numberOf(value: unknown): number {
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN
}
