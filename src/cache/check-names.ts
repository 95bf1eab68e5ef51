import { inspect } from 'node:util'
import { UsageError } from '../base/errors/index.ts'

const MAX_KEY_LENGTH = 2000
const MAX_TAG_LENGTH = 250
/** On its way to a store, half a surrogate pair would become the same character as any other half. */
const HALF_A_CHARACTER = /\p{Surrogate}/u

export function checkKey(key: string): void {
  if (isName(key, MAX_KEY_LENGTH)) return
  const message = `A cache key must be text of 1 to ${MAX_KEY_LENGTH} characters, not ${brief(key)}.`
  throw new UsageError(8003, message, {})
}

export function checkTags(tags: readonly string[]): void {
  if (!Array.isArray(tags)) {
    throw new UsageError(8004, `Cache tags must be a list, such as ['news'], not ${brief(tags)}.`, {})
  }
  for (const tag of tags) {
    if (isName(tag, MAX_TAG_LENGTH)) continue
    const message = `A cache tag must be text of 1 to ${MAX_TAG_LENGTH} characters, not ${brief(tag)}.`
    throw new UsageError(8005, message, {})
  }
}

export function checkLifetime(seconds: number): void {
  if (typeof seconds === 'number' && seconds >= 0) return
  throw new UsageError(8006, `A cache lifetime must be 0 or more seconds, not ${brief(seconds)}.`, {})
}

function isName(name: unknown, maxLength: number): boolean {
  return typeof name === 'string' && name !== '' && name.length <= maxLength && !HALF_A_CHARACTER.test(name)
}

function brief(value: unknown): string {
  return inspect(value, { maxStringLength: 60, depth: 0 })
}
