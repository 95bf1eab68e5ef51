import { existsSync } from 'node:fs'
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http'
import { extname, join } from 'node:path'
import { type BuiltFile, ENCODINGS, loadMimeTypes, loadNegotiator, loadSend } from '../../pipeline/index.ts'
import { beforeHeadersLeave } from '../node-internals.ts'

/** Answers a request with a file, on Node's own response. */
export type FileSender = (req: IncomingMessage, res: ServerResponse) => void

type Headers = Readonly<Record<string, string>>

/** About the server or the transfer, and so the same for every visitor. A worker needs its page's embedder policy. */
const MAY_JOIN_A_FILE =
  /^(?:alt-svc|connection|content-encoding|cross-origin-embedder-policy|date|keep-alive|server|strict-transport-security|timing-allow-origin)$/i

const OF_THE_BODY = /^(?:accept-ranges|content-(?:length|range|type)|etag)$/i
const NO_SNIFFING: Headers = { 'X-Content-Type-Options': 'nosniff' }

// Modules, fonts and integrity checks need these once `base` is another origin.
const FOR_ANY_ORIGIN: Headers = {
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
}

/** Whether other middleware may give a public file this header. A CDN hands the file to everybody as it got it. */
export function mayJoinFile(header: string): boolean {
  return MAY_JOIN_A_FILE.test(header)
}

/** Answers with a file of the output folder, in the best encoding that the client accepts. */
export function sendBuiltFile(req: IncomingMessage, res: ServerResponse, file: BuiltFile | 'missing'): void {
  if (file === 'missing') {
    sendFailure(res, 404)
  } else if (file.isHashed) {
    const encoding = chooseEncoding(req, join(file.folder, file.name))
    const name = file.name + (encoding?.suffix ?? '')
    sendPublicFile(
      req,
      res,
      { ...file, name },
      {
        ...FOR_ANY_ORIGIN,
        'Content-Type': loadMimeTypes().contentType(extname(file.name)) || 'application/octet-stream',
        ETag: `"${encodeURI(name)}"`,
        Vary: 'Accept-Encoding',
        ...(encoding && { 'Content-Encoding': encoding.name }),
      },
    )
  } else {
    // It may be a document from Vite's public folder, which must stay under the app's policy.
    sendFile(req, res, file, FOR_ANY_ORIGIN)
  }
}

/** Sends a file that any cache may keep for a year, without what other middleware sets for a visitor or a page. */
export function sendPublicFile(
  req: IncomingMessage,
  res: ServerResponse,
  file: BuiltFile,
  headers: Headers,
): void {
  const own = { ...headers, 'Cache-Control': 'public, max-age=31536000, immutable', ...NO_SNIFFING }
  for (const name of res.getHeaderNames()) if (!mayJoinFile(name)) res.removeHeader(name)
  // Session middleware sets its cookie at the last moment.
  beforeHeadersLeave(res, () => {
    if (res.statusCode >= 400) return
    for (const name of res.getHeaderNames()) {
      if (!mayJoinFile(name) && !OF_THE_BODY.test(name)) res.removeHeader(name)
    }
    for (const [name, value] of Object.entries(own)) if (!OF_THE_BODY.test(name)) res.setHeader(name, value)
  })
  sendFile(req, res, file, own)
}

/** Unless `headers` say otherwise, browsers must ask for it again each time. */
export function sendFile(req: IncomingMessage, res: ServerResponse, file: BuiltFile, headers: Headers): void {
  const { folder, name, isHashed } = file
  // Koa starts with 404.
  res.statusCode = 200
  for (const [header, value] of Object.entries({ ...headers, ...NO_SNIFFING })) res.setHeader(header, value)
  loadSend()(req, encodeURI(name), {
    root: folder,
    index: false,
    dotfiles: 'allow',
    lastModified: !isHashed,
  })
    .on('error', (error: { status?: number }) => sendFailure(res, error.status ?? 500))
    .pipe(res)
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

function chooseEncoding(req: IncomingMessage, path: string): (typeof ENCODINGS)[number] | undefined {
  if (req.headers.range !== undefined) return undefined
  const Negotiator = loadNegotiator()
  const names = [...ENCODINGS.map(({ name }) => name), 'identity']
  // Browsers list gzip before brotli at equal weight. The typings do not know `preferred` yet.
  const negotiator: { encodings(names: string[], options: { preferred: string[] }): string[] } =
    new Negotiator(req)
  for (const accepted of negotiator.encodings(names, { preferred: names })) {
    const encoding = ENCODINGS.find(({ name }) => name === accepted)
    if (!encoding || existsSync(path + encoding.suffix)) return encoding
  }
  return undefined
}
