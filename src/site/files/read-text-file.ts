import { readFileSync, statSync } from 'node:fs'
import { LimitError } from '../../errors/index.ts'
import { decodeText } from '../../text/index.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import { realPathAt } from './storage/public-folders.ts'

const MOST_BYTES = 1024 * 1024

/** The text of a file under the root or in an extension, or `undefined` if there is none, or it is hidden. */
export function readTextFile(site: SiteEnvironment, source: string): string | undefined {
  const [, key, rest = ''] = /^EXT:([^/]+)\/(.*)$/s.exec(source) ?? []
  const home = key === undefined ? site.root : site.extensions[key]
  const name = key === undefined ? source.replace(/^\.\//, '') : rest
  const path = typeof home === 'string' ? realPathAt({ folder: { path: home }, name }) : undefined
  if (path === undefined) return undefined
  if (statSync(path).size > MOST_BYTES) {
    const message = `FILE cannot print ${source}: it is larger than 1 MB. Link to it instead.`
    throw new LimitError(6602, message, { limit: MOST_BYTES, source })
  }
  return decodeText(readFileSync(path))
}
