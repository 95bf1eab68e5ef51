import type { IncomingMessage, ServerResponse } from 'node:http'
import {
  type Call,
  type Client,
  type Exchange,
  mountPathBetween,
  mountPathByPattern,
  pathOf,
} from '../../http/index.ts'
import { findPageRenderer } from '../../page-renderer/index.ts'
import { nodeObjectsIn } from './hono-node-server.ts'
import { incomingFor, outgoingFor } from './node-stand-ins.ts'

/** The exchange of the request that is being answered. */
export function currentExchange(): Exchange | undefined {
  return findPageRenderer()?.host as Exchange | undefined
}

/** A Request, with Node's own objects where the server passes them in `bindings`. */
export class FetchCall implements Call {
  readonly req: IncomingMessage
  readonly request: unknown
  readonly anchor: object
  readonly url: string
  readonly innerUrl: string
  readonly mountPath: string
  /** What `pagewright()` of a fetch handler has answered. */
  answer: Response | undefined
  mayGetPolicyLater: (() => boolean) | undefined
  readonly #source: Request
  readonly #outgoing: ServerResponse | undefined
  #standIn: ServerResponse | undefined

  /**
   * The current exchange, if it is for this Request or for a copy, such as a router makes for a handler that it mounts.
   * A handler may also fetch another URL from the app, and that gets a page of its own.
   */
  static exchangeOf(request: Request, matching: 'itself' | 'a copy'): Exchange | undefined {
    const exchange = currentExchange()
    const source = exchange?.call instanceof FetchCall ? exchange.call.#source : undefined
    const describe = ({ method, url, headers }: Request): string => JSON.stringify([method, url, ...headers])
    const isCopy = matching === 'a copy' && source !== undefined && describe(source) === describe(request)
    return source === request || isCopy ? exchange : undefined
  }

  /** A framework gives its own `context` for the request, and the `pattern` that the middleware is mounted at. */
  constructor(request: Request, bindings: unknown, context?: object, pattern = '') {
    this.#source = request
    const node = nodeObjectsIn(bindings)
    // The app may have made or changed the Request, so the headers are never taken from Node's.
    this.req = incomingFor(request, node?.incoming)
    this.request = context ?? request
    // Not the Request: one can be answered several times.
    this.anchor = context ?? FetchCall.exchangeOf(request, 'itself')?.call.anchor ?? this
    const url = this.req.url ?? '/'
    const arrived = node?.incoming.url ?? url
    // A handler that is mounted in another gets a Request without the mount path.
    const cut = mountPathBetween(arrived, url)
    // A request that the app makes to itself comes with the Node objects of the one that it is answering.
    this.#outgoing = cut !== '' || pathOf(arrived) === pathOf(url) ? node?.outgoing : undefined
    const matched = mountPathByPattern(url, pattern)
    this.url = cut + url
    this.innerUrl = url.slice(matched.length)
    this.mountPath = cut + matched
  }

  get res(): ServerResponse {
    if (this.#outgoing !== undefined) return this.#outgoing
    this.#standIn ??= outgoingFor(this.req, this.#source.signal)
    return this.#standIn
  }

  client(): Client {
    const { protocol, host } = new URL(this.#source.url)
    return { protocol: protocol.slice(0, -1), host, ip: this.req.socket.remoteAddress }
  }

  /** Whoever waits for the headers to leave, as the page cache does, hears it from a stand-in only through this. */
  leave(): void {
    const standIn = this.#standIn
    if (standIn !== undefined) setImmediate(() => standIn.headersSent || standIn.writeHead(200))
  }
}
