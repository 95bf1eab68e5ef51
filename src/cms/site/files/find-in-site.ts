import type { SiteEnvironment } from '../contract/index.ts'
import { locate, realPathAt } from './storage/public-folders.ts'

/** The real path of a source in a storage, an extension or the root, unless it is missing, hidden or leaves that folder. */
export function findInSite(
  site: SiteEnvironment,
  source: string,
  kind: 'file' | 'folder' = 'file',
): string | undefined {
  const location = locate(site, source)
  if (location?.folder.storage) return realPathAt(location, kind)
  const [, key, rest = source] = /^EXT:([^/]*)(.*)$/s.exec(source) ?? []
  const home = key === undefined ? site.root : site.extensions[key]
  if (typeof home !== 'string') return undefined
  return realPathAt({ folder: { path: home }, name: rest.replace(/^\.(?:\/|$)/, '') }, kind)
}
