import { count, isArray } from './arrays.ts'

/** `(bool)`: false for `null`, `false`, `0`, `''`, `'0'` and empty arrays. Every object is true. */
export function toBool(value: unknown): boolean {
  if (typeof value === 'boolean') return value
  if (typeof value === 'string') return value !== '' && value !== '0'
  if (typeof value === 'number') return value !== 0
  return isArray(value) ? count(value) > 0 : Boolean(value)
}

/** `empty`. */
export function isEmpty(value: unknown): boolean {
  return !toBool(value)
}
