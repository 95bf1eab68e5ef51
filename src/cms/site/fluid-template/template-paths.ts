import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { LRUCache } from 'lru-cache'
import { splitExtensionPath, startFolderOf } from '../../../base/configuration/index.ts'
import { didYouMean, TemplateNotFoundError } from '../../../base/errors/index.ts'
import { eager, type Work } from '../../../base/waiting/index.ts'
import type { LookupOptions } from '../../../languages/fluid/index.ts'
import { childrenOf, keysOf, numericKeysOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, SiteEnvironment } from '../contract/index.ts'

const MAX_REMEMBERED_PATHS = 500

/** The folders of one kind, of which the last wins. Undefined leaves those of the site's Fluid options in force. */
export const rootPathsOf = eager(function* (
  kind: 'template' | 'layout' | 'partial',
  conf: Config,
  cObj: ContentObjectRenderer,
): Work<string[] | undefined> {
  const list = childrenOf(conf, `${kind}RootPaths`)
  const paths = new Map<string, string>()
  // The singular is key 0 of the list.
  const single = yield* cObj.eager.value(conf, `${kind}RootPath`)
  if (single !== '') paths.set('0', single)
  const numericKeys = numericKeysOf(list)
  const keys = keysOf(list)
  for (const key of numericKeys.length === keys.length ? numericKeys : keys) {
    const path = yield* cObj.eager.value(list, key)
    if (path !== '') paths.set(key, path)
  }
  const where = whereIs(conf, `${kind}RootPaths`)
  return paths.size === 0
    ? undefined
    : [...paths.values()].map((path) => locate(cObj.request.site, path, where))
})

/** Where neither TypoScript nor the site's Fluid options name folders, `Layouts/` and `Partials/` lie beside the file. */
export function withFoldersBeside(file: string, lookup: LookupOptions, site: SiteEnvironment): LookupOptions {
  const ofSite: LookupOptions = site.options.fluid ?? {}
  return {
    ...lookup,
    layoutRootPaths: lookup.layoutRootPaths ?? ofSite.layoutRootPaths ?? join(dirname(file), 'Layouts'),
    partialRootPaths: lookup.partialRootPaths ?? ofSite.partialRootPaths ?? join(dirname(file), 'Partials'),
  }
}

/** The absolute form of a path. stdWrap can build one from a request, so it may neither climb nor be hidden. */
export function locate(site: SiteEnvironment, path: string, where: string): string {
  const known = site.shared(locate, () => new LRUCache<string, string>({ max: MAX_REMEMBERED_PATHS }))
  const absolute = known.get(path) ?? checkedPath(site, path, where)
  known.set(path, absolute)
  return absolute
}

function checkedPath(site: SiteEnvironment, path: string, where: string): string {
  const { key, path: rest = '' } = splitExtensionPath(path) ?? {}
  const absolute =
    key === undefined
      ? resolve(startFolderOf(site.root, path), path)
      : join(extensionFolder(site, key, where), rest)
  const isPlain = !path.includes('\0') && !path.split(/[\\/]/).includes('..')
  const homes = [site.root, ...Object.values(site.extensions)]
  if (isPlain && homes.some((home) => isVisibleIn(home, absolute))) return absolute
  const message = `The template path "${path}" is hidden, has ".." in it, or lies outside the root and the extensions${where}. Add its folder to "extensions".`
  throw new TemplateNotFoundError(1620, message, { path })
}

function extensionFolder({ extensions }: SiteEnvironment, key: string, where: string): string {
  const folder = Object.hasOwn(extensions, key) ? extensions[key] : undefined
  if (folder !== undefined) return folder
  const advice = didYouMean(key, Object.keys(extensions)) || ' Add it to "extensions".'
  throw new TemplateNotFoundError(1621, `There is no extension "${key}"${where}.${advice}`, { key })
}

function isVisibleIn(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return !isAbsolute(way) && !way.split(sep).some((name) => name.startsWith('.'))
}
