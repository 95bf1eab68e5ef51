import { isArray } from './arrays.ts'

/** `get_debug_type`, for messages: `null`, `bool`, `int`, `float`, `string`, `array` or the name of a class. */
export function typeName(value: unknown): string {
  if (value === null || value === undefined) return 'null'
  if (typeof value === 'boolean') return 'bool'
  if (typeof value === 'bigint' || Number.isInteger(value)) return 'int'
  if (typeof value === 'number') return 'float'
  if (isArray(value)) return 'array'
  return typeof value === 'object' ? value.constructor?.name || 'object' : typeof value
}
