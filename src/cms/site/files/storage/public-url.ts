import { statSync } from 'node:fs'
import type { SiteRequest } from '../../contract/index.ts'
import { locate, realPathAt, urlAt } from './public-folders.ts'

/**
 * The URL of a file in a storage or in an extension's `Resources/Public`, or `undefined` if there is no such
 * public file. With `cacheBusting`, the URL changes when the file does.
 *
 * @example
 * publicUrlOf(request, 'EXT:shop/Resources/Public/logo.svg') // '/_assets/shop/logo.svg'
 */
export function publicUrlOf(
  { site }: Pick<SiteRequest, 'site'>,
  path: string,
  { cacheBusting = false }: { cacheBusting?: boolean } = {},
): string | undefined {
  const location = locate(site, path.trim())
  const file = location && realPathAt(location)
  if (!location || !file) return undefined
  return urlAt(site, location) + (cacheBusting ? `?${Math.floor(statSync(file).mtimeMs / 1000)}` : '')
}
