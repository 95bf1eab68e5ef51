import { UsageError } from '../../base/errors/index.ts'

/** `explode`. With a positive limit the last part holds the rest; a negative one drops so many parts from the end. */
export function explode(separator: string, text: string, limit = Number.POSITIVE_INFINITY): string[] {
  if (separator === '') {
    throw new UsageError(7408, 'Text cannot be split at an empty separator. Give at least one character.', {})
  }
  const parts = text.split(separator)
  if (limit < 0) return parts.slice(0, limit)
  if (parts.length <= limit) return parts
  const last = Math.max(limit - 1, 0)
  return [...parts.slice(0, last), parts.slice(last).join(separator)]
}
