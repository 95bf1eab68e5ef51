import type { OperationAddress } from '../parse-operations.ts'
import { RequestError } from './request-error.ts'

/** Splits before it decodes, so that `%2F` stays inside a remote ID. */
export function entryPointPartsOf(url: string): string[] {
  const path = url.replace(/^https?:\/\/[^/]*/i, '').split('?', 1)[0] ?? ''
  const trimmed = path.replace(/^\/|\/$/g, '')
  try {
    return trimmed === '' ? [] : trimmed.split('/').map(decodeURIComponent)
  } catch (cause) {
    const message = 'The path is not percent-encoded UTF-8. Write a percent sign in a remote ID as %25.'
    throw new RequestError(4530, message, { status: 400 }, { cause })
  }
}

/** What the path names. Whatever it leaves out, the body's keys name. */
export function addressOf(parts: readonly string[]): OperationAddress {
  if (parts.length > 3 || parts.includes('')) {
    const message = 'The path is /table/remoteId/language, or a start of that. Write a slash in an ID as %2F.'
    throw new RequestError(4531, message, { status: 404 })
  }
  const [table, remoteId, language] = parts
  return { table, remoteId, language }
}
