import { existsSync, realpathSync } from 'node:fs'
import { isAbsolute, join, relative, sep } from 'node:path'
import type { SiteEnvironment } from '../contract/index.ts'

/** The real path of `EXT:key/…` or of a path under the root. `undefined` if it is missing or leaves that folder. */
export function findInSite(
  site: Pick<SiteEnvironment, 'root' | 'extensions'>,
  path: string,
): string | undefined {
  const [, key, rest = path] = /^EXT:([^/]*)(.*)$/s.exec(path) ?? []
  const folder = key === undefined ? site.root : Object.hasOwn(site.extensions, key) && site.extensions[key]
  if (!folder || !existsSync(join(folder, rest))) return undefined
  const file = realpathSync(join(folder, rest))
  const way = relative(realpathSync(folder), file)
  return way.split(sep)[0] === '..' || isAbsolute(way) ? undefined : file
}
