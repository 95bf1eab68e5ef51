import type { Fields } from '../types.ts'

export function pick(values: Fields, fields: readonly string[]): Fields {
  return Object.fromEntries(fields.map((field) => [field, values[field]]))
}

export function pickWhere(values: Fields, test: (field: string) => boolean): Fields {
  return pick(values, Object.keys(values).filter(test))
}

/** Those of `values` that `old` does not have yet. */
export function changedFields(old: Fields, values: Fields): Fields {
  return pickWhere(values, (field) => values[field] !== old[field])
}
