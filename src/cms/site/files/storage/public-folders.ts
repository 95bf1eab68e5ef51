import { existsSync, realpathSync, statSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import type { SiteEnvironment } from '../../contract/index.ts'
import { type ServedStorages, servedStoragesOf } from './storage-records.ts'
import { wayBetween } from './storages.ts'

/** A storage, or an extension's `Resources/Public`. Visitors can fetch nothing else. */
export interface PublicFolder {
  /** How templates start the path of its files: `fileadmin/` or `EXT:shop/Resources/Public/`. */
  readonly prefix: string
  /** How its URLs start, below the site's base. */
  readonly route: string
  readonly path: string
  /** 0 for an extension. */
  readonly storage: number
  /** The folders of storages that are not public and lie inside this one. */
  readonly closed?: readonly string[]
}

/** A place in a public folder, where there may or may not be a file. */
export interface Location {
  readonly folder: PublicFolder
  /** With forward slashes, and none at the start. */
  readonly name: string
}

/** The folder of a storage in which scaled images are kept. */
export const PROCESSED_FOLDER = '_processed_'

/** Each original has a folder of its own name, which holds its versions under their hashes. */
const SCALED_IMAGE = /^_processed_\/(.+)\/[\da-f]{16}\.(?:avif|gif|jpe?g|png|webp)$/s
const ORIGINAL_NAME = /\.(?:avif|gif|jpe?g|png|svg|tiff?|webp)$/i
const COMBINED_IDENTIFIER = /^(\d+):(.*)$/s
const PRIVATE_NAME = /(?:^|\/)\.|[\\\0]|\.(?:typoscript|tsconfig)$/i

/** The site's storages, then its extensions. */
export function publicFoldersOf(site: SiteEnvironment): readonly PublicFolder[] {
  const storages = servedStoragesOf(site)
  return site.shared(storages, () => [
    ...storageFolders(storages),
    ...Object.entries(site.extensions).map(([key, folder]) => ({
      prefix: `EXT:${key}/Resources/Public/`,
      route: `_assets/${key}/`,
      path: join(folder, 'Resources', 'Public'),
      storage: 0,
    })),
  ])
}

function storageFolders({ open, closed }: ServedStorages): PublicFolder[] {
  return open.map(({ uid, name, path }) => ({
    prefix: `${name}/`,
    route: `${name}/`,
    path,
    storage: uid,
    closed: closed
      .map((other) => wayBetween(path, other.path))
      .filter((way) => way !== '' && !way.startsWith('..')),
  }))
}

/** Where `fileadmin/a.jpg`, `1:/a.jpg` or `EXT:shop/Resources/Public/a.jpg` is, if that is a public folder. */
export function locate(site: SiteEnvironment, source: string): Location | undefined {
  const folders = publicFoldersOf(site)
  const [, storage, identifier] = COMBINED_IDENTIFIER.exec(source) ?? []
  const path = (identifier ?? source).replace(/^\.?\/+/, '')
  if (Number(storage) > 0) {
    const folder = folders.find((candidate) => candidate.storage === Number(storage))
    return folder && locationIn(folder, path)
  }
  const folder = folders.find(({ prefix }) => `${path}/`.startsWith(prefix))
  return folder && locationIn(folder, path.slice(folder.prefix.length))
}

export function locationIn(folder: PublicFolder, name: string): Location {
  return { folder, name: spelledAsOnDisk(folder.path, name) }
}

/** Keyboards write "ü" as one character, and macOS as two. Linux takes these for different names; people cannot. */
export function spelledAsOnDisk(folder: string, name: string): string {
  if (/^[ -~]*$/.test(name)) return name
  if (name.normalize('NFC') === name.normalize('NFD') || existsSync(join(folder, name))) return name
  const parts = name.split('/')
  let path = folder
  for (const [index, part] of parts.entries()) {
    const spellings = [part, part.normalize('NFC'), part.normalize('NFD')]
    const found = spellings.find((spelling) => existsSync(join(path, spelling)))
    if (found === undefined) break
    parts[index] = found
    path = join(path, found)
  }
  return parts.join('/')
}

/** If `name` is that of a scaled image, the name of its original. That of an extension's file starts with `_assets/`. */
export function originalNameOf(name: string): string | undefined {
  const [, original = ''] = SCALED_IMAGE.exec(name) ?? []
  return ORIGINAL_NAME.test(original) ? original : undefined
}

/** The real path of what is at a location, unless it is hidden, or a link leads out of the folder. */
export function realPathAt(
  { folder, name }: { folder: Pick<PublicFolder, 'path' | 'closed'>; name: string },
  kind: 'file' | 'folder' = 'file',
): string | undefined {
  if (PRIVATE_NAME.test(name)) return undefined
  try {
    const written = join(folder.path, name)
    const path = realpathSync.native(written)
    // Without a link on the way, the folder is where its path says.
    const way = wayBetween(path === written ? folder.path : realpathSync.native(folder.path), path)
    if (PRIVATE_NAME.test(way) || isAbsolute(way)) return undefined
    if (folder.closed?.some((closed) => `${way}/`.startsWith(`${closed}/`))) return undefined
    const stats = statSync(path)
    return (kind === 'file' ? stats.isFile() : stats.isDirectory()) ? path : undefined
  } catch {
    return undefined
  }
}

/** What the URLs of files start with. The sites of a project share their files, at the root of each host. */
export function filesBaseOf(site: SiteEnvironment): string {
  return site.configuration ? '/' : site.base
}

/** The URL of a location, from the site's origin. */
export function urlAt(site: SiteEnvironment, { folder, name }: Location): string {
  // Quotes and brackets are encoded too, as the URL may stand in a `url()`.
  const encoded = encodeURIComponent(folder.route + name).replace(/['()]/g, percentEncode)
  return filesBaseOf(site) + encoded.replaceAll('%2F', '/')
}

function percentEncode(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`
}
