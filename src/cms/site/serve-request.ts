import type { Exchange, ExpressRequest, ExpressResponse } from '../../http/index.ts'
import { serveSiteFile } from './files/index.ts'
import type { Answer } from './respond.ts'
import type { SiteOptions } from './setup/index.ts'
import type { SiteRuntime } from './site-runtime.ts'

const METHODS = ['GET', 'HEAD', 'POST']

/** What serving a request needs of the site. */
export interface Served {
  readonly runtime: SiteRuntime
  readonly options: SiteOptions
  readonly origin: string | undefined
}

/** Answers a request with a file or a page, and says whether it did. */
export async function serveRequest(site: Served, exchange: Exchange, res: ExpressResponse): Promise<boolean> {
  const { request: req, page } = exchange
  if (serveSiteFile(site.runtime.environment, req, res)) return true
  const url = urlOf(req, site.origin)
  if (url === undefined || !METHODS.includes(req.method ?? '')) return false
  const groups = await site.options.groups?.(req)
  const before = page.getState()
  try {
    const answer = await site.runtime.answer(url, page, { groups }, req)
    if (answer !== undefined) send(answer, exchange, res)
    return answer !== undefined
  } catch (error) {
    // The error page must not get this page's assets.
    page.updateState(before)
    throw error
  }
}

function urlOf(req: ExpressRequest, fixedOrigin: string | undefined): URL | undefined {
  // Behind a trusted proxy, Express takes `hostname` from X-Forwarded-Host.
  const { hostname, headers, protocol, originalUrl } = req as ExpressRequest & { hostname?: string }
  const host = headers.host?.replace(/:\d+$/, '') === hostname ? headers.host : hostname
  const isHost = /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i.test(host ?? '')
  const origin = fixedOrigin ?? `${protocol === 'https' ? 'https' : 'http'}://${isHost ? host : 'localhost'}`
  const url = origin + originalUrl
  return originalUrl.startsWith('/') && URL.canParse(url) ? new URL(url) : undefined
}

function send({ status, headers, body, needsTags }: Answer, exchange: Exchange, res: ExpressResponse): void {
  // A pageCache() in front of the site would know neither its conditions nor its holes.
  exchange.page.disableCache()
  if (status !== 200) res.statusCode = status
  for (const [name, values] of Object.entries(headers)) {
    if (name === 'set-cookie') res.appendHeader(name, values)
    else res.setHeader(name, values.join(', '))
  }
  if (needsTags) res.send(body)
  else exchange.sendFinished({ page: exchange.page.createSibling(), html: body, bytes: Buffer.from(body) })
}
