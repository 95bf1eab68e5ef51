import { execFileSync } from 'node:child_process'
import { createHash, X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingHttpHeaders, type RequestListener, request } from 'node:http'
import { createSecureServer } from 'node:http2'
import type { AddressInfo, Server } from 'node:net'
import { join } from 'node:path'
import { temporaryProject } from '../temporary-project.ts'

/** By the names that a browser reports. */
export const PROTOCOLS = { 'http/1.1': 'HTTP/1.1', h2: 'HTTP/2' }
export type Protocol = keyof typeof PROTOCOLS

const NOT_FORWARDED = /^(?::|connection$|keep-alive$|transfer-encoding$)/

export interface Certificate {
  readonly key: Buffer
  readonly cert: Buffer
  /** For Chromium to trust this one. It caches nothing from a server whose certificate it merely puts up with. */
  readonly fingerprint: string
}

export function selfSignedCertificate(): Certificate {
  const cwd = temporaryProject([])
  const command =
    'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1 -keyout key.pem -out cert.pem'
  execFileSync('openssl', command.split(' '), { cwd, stdio: 'pipe' })
  const [key, cert] = [readFileSync(join(cwd, 'key.pem')), readFileSync(join(cwd, 'cert.pem'))]
  const publicKey = new X509Certificate(cert).publicKey.export({ type: 'spki', format: 'der' })
  return { key, cert, fingerprint: createHash('sha256').update(publicKey).digest('base64') }
}

/** Serves an app on loopback, and over HTTP/2 through a proxy, as in most deployments. Gives the origins. */
export async function serve(
  app: RequestListener,
  { key, cert }: Certificate,
): Promise<Record<Protocol, string>> {
  const port = await listen(createServer(app))
  const proxy = createSecureServer({ key, cert }, (req, res) => {
    request({ host: '127.0.0.1', port, path: req.url, headers: forwarded(req.headers) }, (answer) => {
      answer.pipe(res.writeHead(answer.statusCode ?? 502, forwarded(answer.headers)))
    })
      .on('error', (error) => res.destroy(error))
      .end()
  })
  return { 'http/1.1': `http://127.0.0.1:${port}`, h2: `https://127.0.0.1:${await listen(proxy)}` }
}

function forwarded(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !NOT_FORWARDED.test(name)))
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return (server.address() as AddressInfo).port
}
