/** The value to store, or what is wrong with it as words that follow the field's name: "is required". */
export type Checked<Value = string | number | null> = { value: Value } | { problem: string }

const LONGEST_QUOTE = 40

/** The problem that `value` is not of the `expected` kind. */
export function mustBe(expected: string, value: unknown): { problem: string } {
  return { problem: `must be ${expected}, not ${describe(value)}` }
}

function describe(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value)
  }
  if (Array.isArray(value)) return 'a list'
  if (typeof value === 'function') return 'a function'
  return typeof value === 'object' && !(value instanceof Date) ? 'an object' : String(value)
}
