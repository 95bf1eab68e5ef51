import { Readable } from 'node:stream'
import type { ReadableStream } from 'node:stream/web'
import { setImmediate } from 'node:timers/promises'
import {
  type Exchange,
  fillOnceBuilt,
  fillStream,
  needsFilling,
  type Reply,
  type WholeBody,
} from '../../http/index.ts'
import { keptTextOf } from './hono-node-server.ts'
import { toWebStream } from './node-stand-ins.ts'

/** The status and headers of a Response. Those may be immutable, so changes go to a copy. */
export class FetchReply implements Reply {
  statusCode: number
  #headers: Headers
  #mayChange: boolean

  constructor(response?: Response, changes: 'in place' | 'to a copy' = 'to a copy') {
    this.#mayChange = changes === 'in place'
    this.statusCode = response?.status ?? 200
    this.#headers = response?.headers ?? new Headers()
  }

  getHeader(name: string): string | undefined {
    return this.#headers.get(name) ?? undefined
  }

  getHeaderNames(): string[] {
    return [...new Set(this.#headers.keys())]
  }

  setHeader(name: string, value: number | string | string[]): void {
    const headers = this.#writable()
    headers.delete(name)
    // Cookies cannot be joined.
    for (const one of [value].flat()) headers.append(name, String(one))
  }

  removeHeader(name: string): void {
    this.#writable().delete(name)
  }

  respond(body: WholeBody | Readable | null): Response {
    const content = body instanceof Readable ? toWebStream(body) : body
    return new Response(this.statusCode === 304 ? null : content, {
      status: this.statusCode,
      headers: this.#headers,
    })
  }

  #writable(): Headers {
    if (!this.#mayChange) this.#headers = new Headers(this.#headers)
    this.#mayChange = true
    return this.#headers
  }
}

/** Gives a page with its tags, and any other response as it is. */
export function fillResponse(exchange: Exchange, response: Response): Response | Promise<Response> {
  const reply = new FetchReply(response)
  if (!needsFilling(exchange, reply)) return response
  const text = keptTextOf(response)
  if (text !== undefined) {
    const filled = fillOnceBuilt(exchange, reply, text)
    return filled instanceof Promise ? filled.then((body) => reply.respond(body)) : reply.respond(filled)
  }
  return readStart(response).then(async (body) =>
    reply.respond(
      await (body instanceof Readable
        ? fillStream(exchange, reply, body)
        : fillOnceBuilt(exchange, reply, body)),
    ),
  )
}

/** Every Response shows its body as a stream. One that was made from text ends with its first piece. */
async function readStart({ body }: Response): Promise<WholeBody | Readable> {
  if (body === null) return ''
  const reader = body.getReader()
  const { value = '' } = await reader.read()
  const hasEnded = reader.closed.then(
    () => true,
    () => false,
  )
  if (await Promise.race([hasEnded, setImmediate(false)])) return value
  reader.releaseLock()
  const rest = Readable.fromWeb(body as ReadableStream)
  rest.unshift(value)
  return rest
}
