import type { IncomingMessage, ServerResponse } from 'node:http'
import { basename, dirname } from 'node:path'
import { sendFile } from '../../../../http/index.ts'
import type { SiteEnvironment } from '../../contract/index.ts'
import {
  filesBaseOf,
  type Location,
  locationIn,
  originalNameOf,
  PROCESSED_FOLDER,
  publicFoldersOf,
  realPathAt,
} from './public-folders.ts'

/** An upload that is opened as a document gets an origin of its own, and runs no script. */
const UPLOAD_POLICY =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; media-src 'self'; font-src data:"

/** Browsers show these in viewers of their own, which a sandbox would block. */
const SHOWN_IN_A_VIEWER = /\.(?:pdf|mp3|mp4|ogg|wav|webm)$/i

/** Answers a request for a file of a storage or an extension, and tells whether it did. */
export function serveSiteFile(
  site: SiteEnvironment,
  url: string,
  req: IncomingMessage,
  res: ServerResponse,
): boolean {
  if (req.method !== 'GET' && req.method !== 'HEAD') return false
  const location = locateUrl(site, url)
  const path = location && realPathAt(location)
  if (!location || !path || isOrphan(location)) return false

  const isUpload = location.folder.storage > 0
  const isSandboxed = isUpload && !SHOWN_IN_A_VIEWER.test(path)
  const isHashed = isUpload && location.name.startsWith(`${PROCESSED_FOLDER}/`)
  const file = { folder: dirname(path), name: basename(path), isHashed }
  sendFile(req, res, file, isSandboxed ? { 'Content-Security-Policy': UPLOAD_POLICY } : {})
  return true
}

/** A scaled image must not outlive its original, however that was removed. */
function isOrphan({ folder, name }: Location): boolean {
  const original = folder.storage > 0 ? originalNameOf(name) : undefined
  return (
    original !== undefined && !original.startsWith('_assets/') && !realPathAt(locationIn(folder, original))
  )
}

/** Where in a public folder a request's URL points. */
export function locateUrl(site: SiteEnvironment, url: string): Location | undefined {
  const base = filesBaseOf(site)
  if (!url.startsWith(base)) return undefined
  const path = decode(url.slice(base.length).split('?', 1)[0] ?? '')
  const folder = publicFoldersOf(site).find(({ route }) => path.startsWith(route))
  return folder && locationIn(folder, path.slice(folder.route.length))
}

function decode(path: string): string {
  try {
    return decodeURIComponent(path)
  } catch {
    return ''
  }
}
