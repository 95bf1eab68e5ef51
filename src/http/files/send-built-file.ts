import { existsSync, type Stats } from 'node:fs'
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http'
import { extname, join } from 'node:path'
import {
  type BuiltFile,
  type CombinedFile,
  ENCODINGS,
  loadFresh,
  loadMimeTypes,
  loadNegotiator,
  loadSend,
  markNeeded,
} from '../../pipeline/index.ts'
import type { Reply } from '../call.ts'
import { beforeHeadersLeave } from '../node-internals.ts'

/** The answer to a request for one of our files. */
export interface FileSender {
  readonly isHashed: boolean
  send(req: IncomingMessage, res: ServerResponse): void
}

type Encoding = (typeof ENCODINGS)[number]
type Headers = Readonly<Record<string, string>>

/** About the server or the transfer, and so the same for every visitor. A worker needs its page's embedder policy. */
const MAY_JOIN_A_HASHED_FILE =
  /^(?:alt-svc|connection|cross-origin-embedder-policy|date|keep-alive|server|strict-transport-security|timing-allow-origin)$/i

const OF_THE_BODY = /^(?:accept-ranges|content-(?:encoding|length|range|type)|etag)$/i

// Modules, fonts and integrity checks need these once `base` is another origin.
const FOR_ANY_ORIGIN: Headers = {
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
}

/** Whether other middleware may give a file this header. A CDN hands the file to everybody as it got it. */
export function mayJoin({ isHashed }: Pick<BuiltFile, 'isHashed'>, header: string): boolean {
  // One without a hash may be a document, which must stay under the app's policy.
  return isHashed ? MAY_JOIN_A_HASHED_FILE.test(header) : header.toLowerCase() !== 'set-cookie'
}

/** Undoes what other middleware has done to the headers of a file, whose `own` they were. */
export function restoreFileHeaders(reply: Reply, file: Pick<BuiltFile, 'isHashed'>, own: Headers): void {
  if (reply.statusCode >= 400) return
  const isForeign = (name: string): boolean => !mayJoin(file, name) && !OF_THE_BODY.test(name)
  for (const name of reply.getHeaderNames()) if (isForeign(name)) reply.removeHeader(name)
  for (const [name, value] of Object.entries(own)) if (isForeign(name)) reply.setHeader(name, value)
}

/** Answers with a file of the output folder or a combination, in the best encoding that the client accepts. */
export function builtFileSender(file: BuiltFile | CombinedFile | 'missing'): FileSender {
  if (file === 'missing') return { isHashed: false, send: (_, res) => sendFailure(res, 404) }
  if ('bytes' in file) {
    return {
      isHashed: true,
      send: (req, res) => void sendCombination(req, res, file).catch(() => sendFailure(res, 500)),
    }
  }
  const send: FileSender['send'] = (req, res) => {
    if (!file.isHashed) return sendFile(req, res, file, FOR_ANY_ORIGIN)
    const encoding = chooseEncoding(req, (suffix) => existsSync(join(file.folder, file.name + suffix)))
    sendFile(
      req,
      res,
      { ...file, name: file.name + (encoding?.suffix ?? '') },
      hashedHeaders(file.name, encoding),
    )
  }
  return { isHashed: file.isHashed, send }
}

function hashedHeaders(name: string, encoding: Encoding | undefined): Headers {
  return {
    ...FOR_ANY_ORIGIN,
    'Content-Type': loadMimeTypes().contentType(extname(name)) || 'application/octet-stream',
    ETag: `"${encodeURI(name + (encoding?.suffix ?? ''))}"`,
    Vary: 'Accept-Encoding',
    ...(encoding && { 'Content-Encoding': encoding.name }),
  }
}

async function sendCombination(req: IncomingMessage, res: ServerResponse, file: CombinedFile): Promise<void> {
  const encoding = chooseEncoding(req, () => true)
  const headers = hashedHeaders(file.name, encoding)
  const isFresh = loadFresh()(req.headers, { etag: headers.ETag })
  const bytes = encoding && !isFresh ? await file.compressed(encoding.name) : file.bytes
  setFileHeaders(res, { isHashed: true }, headers)
  if (isFresh) res.statusCode = 304
  else res.setHeader('Content-Length', bytes.length)
  res.end(isFresh || req.method === 'HEAD' ? undefined : bytes)
}

export function sendFile(req: IncomingMessage, res: ServerResponse, file: BuiltFile, headers: Headers): void {
  const { folder, name, isHashed } = file
  setFileHeaders(res, file, headers)
  loadSend()(req, encodeURI(name), { root: folder, index: false, dotfiles: 'allow', lastModified: !isHashed })
    .on('error', (error: { status?: number }) => sendFailure(res, error.status ?? 500))
    .on('file', (path: string, stats: Stats) => isHashed && markNeeded(path, stats))
    .pipe(res)
}

/** Any cache may keep a hashed file for a year. For another, browsers must ask again each time. */
function setFileHeaders(res: ServerResponse, file: Pick<BuiltFile, 'isHashed'>, headers: Headers): void {
  const own: Headers = {
    ...headers,
    ...(file.isHashed && { 'Cache-Control': 'public, max-age=31536000, immutable' }),
    'X-Content-Type-Options': 'nosniff',
  }
  for (const header of res.getHeaderNames()) if (OF_THE_BODY.test(header)) res.removeHeader(header)
  // Koa starts with 404.
  res.statusCode = 200
  for (const [header, value] of Object.entries(own)) res.setHeader(header, value)
  // Session middleware sets its cookie at the last moment.
  beforeHeadersLeave(res, () => restoreFileHeaders(res, file, own))
}

/** Never cached: the file may exist a moment later. */
export function sendFailure(res: ServerResponse, status: number): void {
  if (res.headersSent) {
    res.destroy()
    return
  }
  for (const header of ['Content-Encoding', 'Content-Length', 'ETag']) res.removeHeader(header)
  res.statusCode = status
  res.setHeader('Content-Type', 'text/plain; charset=utf-8')
  res.setHeader('Cache-Control', 'no-store')
  res.setHeader('X-Content-Type-Options', 'nosniff')
  res.end(STATUS_CODES[status])
}

function chooseEncoding(req: IncomingMessage, hasCopy: (suffix: string) => boolean): Encoding | undefined {
  if (req.headers.range !== undefined) return undefined
  const Negotiator = loadNegotiator()
  const names = [...ENCODINGS.map(({ name }) => name), 'identity']
  // Browsers list gzip before brotli at equal weight. The typings do not know `preferred` yet.
  const negotiator: { encodings(names: string[], options: { preferred: string[] }): string[] } =
    new Negotiator(req)
  for (const accepted of negotiator.encodings(names, { preferred: names })) {
    const encoding = ENCODINGS.find(({ name }) => name === accepted)
    if (!encoding || hasCopy(encoding.suffix)) return encoding
  }
  return undefined
}
