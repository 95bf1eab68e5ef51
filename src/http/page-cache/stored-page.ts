import { validateHeaderName, validateHeaderValue } from 'node:http'
import { isRecording, type Recording } from '../../page-renderer/index.ts'
import type { ExpressResponse } from '../express-types.ts'
import type { Variant } from './request-key.ts'
import { applyHeaderChanges, type HeaderChange } from './response-headers.ts'

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/

/** A page as the cache holds it. */
export interface StoredPage extends Recording {
  readonly headers: readonly HeaderChange[]
  readonly variant: Variant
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

export function restoreHeaders(res: ExpressResponse, { headers, variant }: StoredPage): void {
  applyHeaderChanges(res, headers)
  // Some may have been named only as the headers left, by middleware that a hit does not reach.
  for (const [name] of variant) res.vary(name)
}
