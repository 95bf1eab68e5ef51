import type { SiteEnvironment } from '../contract/index.ts'
import { realPathAt } from './storage/public-folders.ts'

/** The real path of `EXT:key/…` or of a path under the root, unless it is missing, hidden or leaves that folder. */
export function findInSite(
  site: Pick<SiteEnvironment, 'root' | 'extensions'>,
  source: string,
  kind: 'file' | 'folder' = 'file',
): string | undefined {
  const [, key, rest = source] = /^EXT:([^/]*)(.*)$/s.exec(source) ?? []
  const home = key === undefined ? site.root : site.extensions[key]
  if (typeof home !== 'string') return undefined
  return realPathAt({ folder: { path: home }, name: rest.replace(/^\.(?:\/|$)/, '') }, kind)
}
