import type { IncomingMessage, ServerResponse } from 'node:http'
import { basename, dirname } from 'node:path'
import { isExpress } from '../../adapters/express/index.ts'
import { type Client, type Exchange, sendFile } from '../../http/index.ts'
import { setAnswerHeaders, tellSharedCaches } from './answer-headers.ts'
import { type Answer, isAnswer } from './answering/index.ts'
import { PROCESSED_FOLDER, readStorageRecords, serveSiteFile } from './files/index.ts'
import { imagePageAt, remakeImage } from './media/index.ts'
import { watchHeaders } from './request/index.ts'
import type { SiteOptions } from './setup/index.ts'
import type { SiteRuntime } from './site-runtime.ts'

const METHODS = ['GET', 'HEAD', 'POST']

/** What serving a request needs of the site. */
export interface Served {
  readonly runtime: SiteRuntime
  readonly options: SiteOptions
}

/** Answers a request with a file or a page, and says whether it did. */
export async function serveRequest(site: Served, exchange: Exchange, res: ServerResponse): Promise<boolean> {
  const { call, page } = exchange
  const { req } = call
  // While the database is away, cached pages are served, but no file: its storage may be private.
  const reading = readStorageRecords(site.runtime.environment)?.then(
    () => true,
    () => false,
  )
  if (reading === undefined || (await reading)) {
    if (serveSiteFile(site.runtime.environment, call.url, req, res)) return true
    if (call.url.includes(PROCESSED_FOLDER)) {
      if (await serveImagePage(site, exchange, res)) return true
      if (await servePrunedImage(site, call.url, req, res)) return true
    }
  }
  const client = call.client()
  const url = urlOf(call.url, client)
  if (url === undefined || !METHODS.includes(req.method ?? '')) return false
  // Where Express has it, and conditions look for it.
  if (!('ip' in req)) Object.assign(req, { ip: client.ip })
  const { groups, headersRead } = await askForGroups(site.options, req)
  const before = page.getState()
  try {
    const answer = await site.runtime.answer(url, page, { groups }, req)
    if (answer === undefined) return false
    for (const name of headersRead) answer.audience.vary.add(name)
    if (isAnswer(answer)) send(answer, exchange, res)
    else tellSharedCaches(res, answer.audience)
    return isAnswer(answer)
  } catch (error) {
    // The error page must not get this page's assets.
    page.updateState(before)
    throw error
  }
}

/** Another visitor with other values in the headers that the app's function looks at may have other groups. */
async function askForGroups(
  options: SiteOptions,
  req: IncomingMessage,
): Promise<{ groups: readonly number[] | undefined; headersRead: Iterable<string> }> {
  const headersRead = new Set<string>()
  if (options.groups === undefined) return { groups: undefined, headersRead }
  const { headers } = req
  req.headers = watchHeaders(headers, (name) => name && headersRead.add(name))
  try {
    return { groups: await options.groups(req), headersRead }
  } finally {
    req.headers = headers
  }
}

/** The page that shows an enlarged image. It gets none of the app's assets. */
async function serveImagePage(
  { runtime }: Served,
  exchange: Exchange,
  res: ServerResponse,
): Promise<boolean> {
  const { url, req } = exchange.call
  const html =
    req.method === 'GET' || req.method === 'HEAD' ? await imagePageAt(runtime.environment, url) : undefined
  if (html === undefined) return false
  exchange.page.disableCache()
  exchange.finish(res, exchange.page.createSibling())
  res.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(html)
  return true
}

/** A cached page may name a scaled image that has been pruned. */
async function servePrunedImage(
  { runtime: { environment } }: Served,
  url: string,
  req: IncomingMessage,
  res: ServerResponse,
): Promise<boolean> {
  const remade =
    req.method === 'GET' || req.method === 'HEAD' ? await remakeImage(environment, url) : undefined
  if (remade === undefined) return false
  if (serveSiteFile(environment, url, req, res)) return true
  // A link may lead the folder out of the storage. Then there is nowhere to send the visitor.
  if (url.startsWith(remade)) return false
  // The original has been replaced, and a URL with a hash must never have other content.
  res.writeHead(302, { Location: remade, 'Cache-Control': 'no-store' }).end()
  return true
}

function urlOf(path: string, { protocol, host }: Client): URL | undefined {
  const isHost = /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i.test(host ?? '')
  const origin = `${protocol === 'https' ? 'https' : 'http'}://${isHost ? host : 'localhost'}`
  const url = origin + path
  return path.startsWith('/') && URL.canParse(url) ? new URL(url) : undefined
}

function send(answer: Answer, exchange: Exchange, res: ServerResponse): void {
  const { status, body, file, needsTags } = answer
  // A pageCache() in front of the site would know neither its conditions nor its holes.
  exchange.page.disableCache()
  if (file !== undefined) {
    sendFile(exchange.call.req, res, { folder: dirname(file), name: basename(file), isHashed: false }, {})
    return
  }
  // An Express app may have set a status for the site's page. Koa starts with 404.
  if (status !== 200 || !isExpress(res)) res.statusCode = status
  setAnswerHeaders(res, answer)
  if (!needsTags) exchange.finish(res, exchange.page.createSibling())
  if (isExpress(res)) res.send(body)
  else res.end(body)
}
