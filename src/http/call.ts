import type { IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http'

/** One request, as an adapter presents it to the core. */
export interface Call {
  /** Node's own objects, or stand-ins where the server has none. */
  readonly req: IncomingMessage
  readonly res: ServerResponse
  /** The framework's request, which holes and the page cache's `key` get. */
  readonly request: unknown
  /** The object by which `Exchange.of()` finds the request again. */
  readonly anchor: object
  /** The path and query as they arrived. */
  readonly url: string
  /** The start of `url` under which the middleware is mounted, or `''`. */
  readonly mountPath: string
  /** The URL as the code below the mount sees it. */
  readonly innerUrl: string
  client(): Client
  /** The variables that the framework gives to each template. */
  locals?(): object
  /** Whether the request has not yet left the sub-app in which the middleware is mounted. */
  isInside?(): boolean
  /** Whether middleware that is known to set a Content Security Policy on the way out has yet to see the answer. */
  mayGetPolicyLater?: (() => boolean) | undefined
}

/** What the visitor used. A framework that trusts a proxy takes it from the forwarded headers. */
export interface Client {
  readonly protocol: string
  readonly host: string | undefined
  readonly ip?: string | undefined
}

/** The status and headers of an answer that has not left. Node's response is one. */
export interface Reply {
  statusCode: number
  getHeader(name: string): OutgoingHttpHeader | undefined
  getHeaderNames(): string[]
  setHeader(name: string, value: number | string | string[]): unknown
  removeHeader(name: string): unknown
}

/** What the middleware of Express and Connect calls to go on, or to report an error. */
export type Next = (error?: unknown) => void

export function pathOf(url: string): string {
  const end = url.indexOf('?')
  return end === -1 ? url : url.slice(0, end)
}

/** The mount path where a framework cuts it from the URL: `/shop` for `/shop/cart` and `/cart`. */
export function mountPathBetween(url: string, innerUrl: string): string {
  if (url === innerUrl) return ''
  const [path, inner] = [pathOf(url).replace(/\/$/, ''), pathOf(innerUrl).replace(/\/$/, '')]
  return path.endsWith(inner) ? path.slice(0, path.length - inner.length) : ''
}

/** The mount path where a framework has only a pattern: `/de/shop` for `/de/shop/cart` and `/:lang/shop/*`. */
export function mountPathByPattern(url: string, pattern: string): string {
  const fixed = pattern.replace(/\/?\*?$/, '')
  return fixed === '' ? '' : pathOf(url).split('/', fixed.split('/').length).join('/')
}
