import type { Value } from '../session/storable-value.ts'
import type { ParameterValue } from './sql-text.ts'

/** The values of `Connection.PARAM_*`. */
export const PARAMETER_TYPES = {
  null: 0,
  integer: 1,
  string: 2,
  boolean: 5,
  integers: 101,
  strings: 102,
} as const

/** One of `Connection.PARAM_*`. */
export type ParameterType = (typeof PARAMETER_TYPES)[keyof typeof PARAMETER_TYPES]

/** As in PHP, text that does not start with digits is 0. */
const toInteger = (value: Value): number =>
  Math.trunc(typeof value === 'string' ? Number.parseInt(value, 10) : Number(value)) || 0

const CASTS = new Map<ParameterType | undefined, (value: Value) => Value>([
  [PARAMETER_TYPES.integer, toInteger],
  [PARAMETER_TYPES.integers, toInteger],
  [PARAMETER_TYPES.string, String],
  [PARAMETER_TYPES.strings, String],
])

/** The value, or each item of a list, in that type. NULL stays NULL, and what cannot be stored stays an error. */
export function asType(value: ParameterValue, type: ParameterType | undefined): ParameterValue {
  const cast = CASTS.get(type)
  if (cast === undefined) return value
  const convert = (item: Value): Value =>
    typeof item === 'string' || Number.isFinite(item) ? cast(item) : item
  return Array.isArray(value) ? value.map(convert) : convert(value as Value)
}
