import { existsSync } from 'node:fs'
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http'
import { extname, join } from 'node:path'
import { loadMimeTypes, loadNegotiator, loadSend } from '../tools/load-tools.ts'
import { ENCODINGS } from './write-built-file.ts'

type Encoding = (typeof ENCODINGS)[number]

/** Answers with a file of the output folder, in the best encoding that the client accepts. */
export function sendBuiltFile(req: IncomingMessage, res: ServerResponse, folder: string, name: string): void {
  const encoding = chooseEncoding(req, join(folder, name))
  const stored = name + (encoding?.suffix ?? '')
  const headers = {
    'Content-Type': loadMimeTypes().contentType(extname(name)) || 'application/octet-stream',
    'Cache-Control': 'public, max-age=31536000, immutable',
    ETag: `"${encodeURI(stored)}"`,
    Vary: [res.getHeader('Vary') ?? [], 'Accept-Encoding'].flat().join(', '),
    'X-Content-Type-Options': 'nosniff',
    // Modules, fonts and integrity checks need this once `base` is another origin.
    'Access-Control-Allow-Origin': '*',
    ...(encoding && { 'Content-Encoding': encoding.name }),
  }
  for (const [header, value] of Object.entries(headers)) res.setHeader(header, value)

  loadSend()(req, encodeURI(stored), { root: folder, index: false, lastModified: false })
    .on('error', (error: { status?: number }) => sendFailure(res, error.status ?? 500))
    .pipe(res)
}

/** Answers with a file whose name stays when its content changes, so that browsers must ask again each time. */
export function sendChangingFile(
  req: IncomingMessage,
  res: ServerResponse,
  folder: string,
  name: string,
): void {
  res.setHeader('X-Content-Type-Options', 'nosniff')
  res.setHeader('Access-Control-Allow-Origin', '*')
  loadSend()(req, encodeURI(name), { root: folder, index: false, dotfiles: 'allow' })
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

function chooseEncoding(req: IncomingMessage, path: string): Encoding | undefined {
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
