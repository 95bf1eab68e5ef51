import { UsageError } from '../../../base/errors/index.ts'

/** A value that can be bound. Booleans are stored as 1 and 0. */
export type Value = string | number | bigint | boolean | null

/** The value as every database takes it. `place` says in an error where it was meant to go. */
export function storableValue(value: unknown, place: string): Exclude<Value, boolean> {
  if (typeof value === 'string') {
    if (!value.includes('\0')) return value
    // PostgreSQL refuses it, and SQLite would cut the text there.
    throw new UsageError(9010, `The value for ${place} contains a NUL character. Remove it.`, { place })
  }
  if (value === null || Number.isFinite(value)) return value as number | null
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value
  // Only DataHandler and the binary columns of TYPO3's tables bring bytes, so the public types do without them.
  if (value instanceof Uint8Array) return value as unknown as string
  if (typeof value === 'boolean') return Number(value)
  const given = typeof value === 'object' || typeof value === 'function' ? 'an object' : String(value)
  const message = `The value for ${place} is ${given}. Pass a string, a finite number, a boolean or null.`
  throw new UsageError(9011, message, { place })
}
