import { statSync } from 'node:fs'
import { LimitError } from '../../../base/errors/index.ts'
import { readText } from '../../../base/text/index.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import { findInSite } from './find-in-site.ts'

const MOST_BYTES = 1024 * 1024

/** The text of a file in a storage, an extension or the root, or `undefined` if there is none, or it is hidden. */
export function readTextFile(site: SiteEnvironment, source: string): string | undefined {
  const path = findInSite(site, source)
  if (path === undefined) return undefined
  if (statSync(path).size > MOST_BYTES) {
    const message = `${source} cannot be printed: it is larger than 1 MB. Link to it instead.`
    throw new LimitError(6602, message, { limit: MOST_BYTES, source })
  }
  return readText(path)
}
