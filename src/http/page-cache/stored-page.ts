import { validateHeaderName, validateHeaderValue } from 'node:http'
import { isRecording, type Recording } from '../../page-renderer/index.ts'
import type { Reply } from '../call.ts'
import { addVary } from '../headers.ts'
import type { Variant } from './request-key.ts'
import { applyHeaderChanges, type HeaderChange } from './response-headers.ts'

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/

/** A page as the cache holds it. */
export interface StoredPage extends Recording {
  readonly headers: readonly HeaderChange[]
  readonly variant: Variant
  /** It is HTML even without a tag. */
  readonly isView?: boolean
  /** When it was made, in milliseconds since 1970. Only a page whose headers give a lifetime has it. */
  readonly madeAt?: number | undefined
}

export function isStoredPage(value: unknown): value is StoredPage {
  try {
    const { headers, variant } = value as StoredPage
    for (const [name, , values] of headers) {
      validateHeaderName(name)
      for (const text of values) validateHeaderValue(name, text)
    }
    return variant.every(([name]) => HEADER_NAME.test(name)) && isRecording(value)
  } catch {
    return false
  }
}

export function restoreHeaders(reply: Reply, { headers, variant, madeAt }: StoredPage): void {
  applyHeaderChanges(reply, headers)
  // Some may have been named only as the headers left, by middleware that a hit does not reach.
  for (const [name] of variant) addVary(reply, name)
  // Without it, each cache further on would keep the page for its whole lifetime again.
  if (madeAt !== undefined) reply.setHeader('Age', Math.max(0, Math.floor((Date.now() - madeAt) / 1000)))
}
