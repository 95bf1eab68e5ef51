import { type IncomingMessage, ServerResponse } from 'node:http'
import { type Call, type Client, mountPathBetween, mountPathByPattern } from '../../http/index.ts'
import { type NodeObjects, nodeObjectsIn } from './hono-node-server.ts'
import { incomingFor } from './node-stand-ins.ts'

/** A Request, with Node's own objects where the server passes them in `bindings`. */
export class FetchCall implements Call {
  readonly req: IncomingMessage
  readonly request: unknown
  readonly anchor: object
  readonly url: string
  readonly innerUrl: string
  readonly mountPath: string
  readonly #href: string
  readonly #node: NodeObjects | undefined
  #standIn: ServerResponse | undefined

  /** A framework gives its own `context` for the request, and the `pattern` that the middleware is mounted at. */
  constructor(request: Request, bindings: unknown, context: object = request, pattern = '') {
    this.#href = request.url
    this.#node = nodeObjectsIn(bindings)
    this.req = this.#node?.incoming ?? incomingFor(request)
    this.request = context
    this.anchor = context
    const url = this.#href.slice(this.#href.indexOf('/', 'https://'.length))
    // A handler that is mounted in another gets a Request without the mount path.
    const cut = mountPathBetween(this.req.url ?? url, url)
    const matched = mountPathByPattern(url, pattern)
    this.url = cut + url
    this.innerUrl = url.slice(matched.length)
    this.mountPath = cut + matched
  }

  get res(): ServerResponse {
    if (this.#node !== undefined) return this.#node.outgoing
    this.#standIn ??= new ServerResponse(this.req)
    return this.#standIn
  }

  client(): Client {
    const { protocol, host } = new URL(this.#href)
    return { protocol: protocol.slice(0, -1), host, ip: this.req.socket.remoteAddress }
  }

  /** Whoever waits for the headers to leave, as the page cache does, hears it from a stand-in only through this. */
  leave(): void {
    const standIn = this.#standIn
    if (standIn !== undefined) setImmediate(() => standIn.headersSent || standIn.writeHead(200))
  }
}
