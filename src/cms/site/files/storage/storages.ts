import { relative, sep } from 'node:path'
import { absolutePath } from '../../../../base/configuration/index.ts'
import { ConfigurationError } from '../../../../base/errors/index.ts'

/** A folder of files that editors manage. */
export interface Storage {
  readonly uid: number
  /** What templates and URLs call it. */
  readonly name: string
  readonly path: string
}

const DEFAULT_NAME = 'fileadmin'
/** A name with a dot in front is hidden, and those with an underscore are our routes. */
const PLAIN_NAME = /^[^._/][^/]*$/

/** The storages that a site's options list. */
export function storagesOf({
  root,
  options,
}: {
  root: string
  options: { readonly storages?: Readonly<Record<number, string | URL>> | undefined }
}): Storage[] {
  const storages = Object.entries(options.storages ?? { 1: DEFAULT_NAME }).map(([uid, folder]) =>
    storageAt(root, Number(uid), absolutePath(root, folder)),
  )
  for (const { uid, name } of storages) {
    const twin = storages.find((other) => other.name === name && other.uid !== uid)
    if (twin === undefined) continue
    const message = `Storages ${uid} and ${twin.uid} would both be served at /${name}/. Rename a folder.`
    throw new ConfigurationError(6604, message, { storage: uid, name })
  }
  return storages
}

/** The relative path from one folder to another place, with forward slashes. */
export function wayBetween(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, '/')
}

/** A folder directly in the root gives the name. The path of any other differs between machines, and is private. */
function storageAt(root: string, uid: number, path: string): Storage {
  const way = wayBetween(root, path)
  if (/^(?:\.\.\/?)*$/.test(way)) {
    const message = `Storage ${uid} is "${path}", which would publish the whole app. Give it a folder of its own.`
    throw new ConfigurationError(6600, message, { storage: uid, folder: path })
  }
  if (PLAIN_NAME.test(way)) return { uid, name: way, path }
  return { uid, name: uid === 1 ? DEFAULT_NAME : `${DEFAULT_NAME}-${uid}`, path }
}
