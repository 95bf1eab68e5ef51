import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http'
import { basename, dirname } from 'node:path'
import send from 'send'
import type { SiteEnvironment } from '../../contract/index.ts'
import { type Location, PROCESSED_FOLDER, publicFoldersOf, realPathAt } from './public-folders.ts'

/** An upload that is opened as a document gets an origin of its own, and runs no script. */
const UPLOAD_POLICY =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; media-src 'self'; font-src data:"

/** Browsers show these in viewers of their own, which a sandbox would block. */
const SHOWN_IN_A_VIEWER = /\.(?:pdf|mp3|mp4|ogg|wav|webm)$/i

/** Answers a request for a file of a storage or an extension, and tells whether it did. */
export function serveSiteFile(
  site: SiteEnvironment,
  req: IncomingMessage & { originalUrl?: string },
  res: ServerResponse,
): boolean {
  if (req.method !== 'GET' && req.method !== 'HEAD') return false
  const location = locateUrl(site, req.originalUrl ?? req.url ?? '')
  const path = location && realPathAt(location)
  if (!location || !path) return false

  const isUpload = location.folder.storage > 0
  res.setHeader('X-Content-Type-Options', 'nosniff')
  if (isUpload && !SHOWN_IN_A_VIEWER.test(path)) res.setHeader('Content-Security-Policy', UPLOAD_POLICY)
  const isHashed = isUpload && location.name.startsWith(`${PROCESSED_FOLDER}/`)
  const lifetime = isHashed ? { maxAge: '1y', immutable: true } : {}
  send(req, encodeURIComponent(basename(path)), { root: dirname(path), index: false, ...lifetime })
    .on('error', (error: { status?: number }) => sendFailure(res, error.status ?? 500))
    .pipe(res)
  return true
}

function locateUrl(site: SiteEnvironment, url: string): Location | undefined {
  if (!url.startsWith(site.base)) return undefined
  const path = decode(url.slice(site.base.length).split('?', 1)[0] ?? '')
  const folder = publicFoldersOf(site).find(({ route }) => path.startsWith(route))
  return folder && { folder, name: path.slice(folder.route.length) }
}

function decode(path: string): string {
  try {
    return decodeURIComponent(path)
  } catch {
    return ''
  }
}

function sendFailure(res: ServerResponse, status: number): void {
  if (res.headersSent) {
    res.destroy()
    return
  }
  res.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8', 'Cache-Control': 'no-store' })
  res.end(STATUS_CODES[status])
}
