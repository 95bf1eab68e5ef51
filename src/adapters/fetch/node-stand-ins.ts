// Built files, Vite and sites write to Node's response, which a fetch server does not have. These stand-ins rely on
// what Node does not document: `assignSocket()`, `useChunkedEncodingByDefault` and the event `prefinish`.
import { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'
import { PassThrough, Readable } from 'node:stream'
import type { ReadableStream } from 'node:stream/web'
import type { Next } from '../../http/index.ts'

const WITHOUT_BODY = [204, 205, 304]
const OF_THE_CONNECTION = /^(?:connection|date|keep-alive|transfer-encoding)$/i

let unconnected: Socket | undefined

/** A request of Node's with the method, URL and headers of `request`, on the connection of `via`. */
export function incomingFor(
  request: Request,
  via?: Pick<IncomingMessage, 'socket' | 'httpVersion'>,
): IncomingMessage {
  unconnected ??= new Socket()
  const { host, pathname, search } = new URL(request.url)
  return Object.assign(new IncomingMessage(via?.socket ?? unconnected), {
    method: request.method,
    url: pathname + search,
    headers: { host, ...Object.fromEntries(request.headers) },
    httpVersion: via?.httpVersion ?? '1.1',
    httpVersionMajor: 1,
    httpVersionMinor: 1,
  })
}

/** A response of Node's that sends nothing, and closes when the visitor leaves. */
export function outgoingFor(req: IncomingMessage, signal: AbortSignal): ServerResponse {
  const res = Object.assign(new ServerResponse(req), { destroyed: signal.aborted })
  signal.addEventListener('abort', () => Object.assign(res, { destroyed: true }).emit('close'))
  return res
}

/** Lets a handler for Node's request and response answer a Request. If it calls `next()`, the answer is a 404. */
export function answerThroughNode(
  request: Request,
  handle: (req: IncomingMessage, res: ServerResponse, next: Next) => void,
): Promise<Response> {
  const output = new PassThrough()
  const socket = Object.assign(output, { encrypted: request.url.startsWith('https:') }) as unknown as Socket
  const req = incomingFor(request, { socket, httpVersion: '1.1' })
  feed(req, request)
  // The body then ends with the stream, and needs no framing.
  const res = Object.assign(new ServerResponse(req), { useChunkedEncodingByDefault: false })
  res.assignSocket(socket)
  res.once('prefinish', () => output.end())
  output.on('drain', () => res.emit('drain'))

  return new Promise((resolve, reject) => {
    let start = Buffer.alloc(0)
    output.on('error', reject).on('close', () => reject(new Error(`The answer to ${request.url} broke off.`)))
    output.on('data', function readHead(chunk: Buffer) {
      start = Buffer.concat([start, chunk])
      const end = start.indexOf('\r\n\r\n')
      if (end === -1) return
      output.off('data', readHead).pause()
      output.unshift(start.subarray(end + 4))
      const hasBody = request.method !== 'HEAD' && !WITHOUT_BODY.includes(res.statusCode)
      if (!hasBody) output.resume()
      const headers = parseHeaders(start.toString('latin1', 0, end))
      resolve(new Response(hasBody ? toWebStream(output) : null, { status: res.statusCode, headers }))
    })
    handle(req, res, (error) => (error ? reject(error) : resolve(new Response('Not Found', { status: 404 }))))
  })
}

/** Unlike `Readable.toWeb()`, it reads no further ahead than the stream itself, and can be cancelled at any time. */
export function toWebStream(source: Readable): globalThis.ReadableStream<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]()
  return new globalThis.ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next()
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel: () => void source.destroy(),
  })
}

/** The body is read only if the handler asks for it, so that it is still there after `next()`. */
function feed(req: IncomingMessage, request: Request): void {
  let body: Readable | undefined
  const read = (): void => {
    body ??= (request.body ? Readable.fromWeb(request.body as ReadableStream) : Readable.from([]))
      .on('data', (chunk) => req.push(chunk) || body?.pause())
      .on('end', () => Object.assign(req, { complete: true }).push(null))
      .on('error', (error) => req.destroy(error))
    body.resume()
  }
  req._read = read
}

function parseHeaders(head: string): Headers {
  const headers = new Headers()
  for (const [, name = '', value = ''] of head.matchAll(/\r\n([^:]+): (.*)/g)) {
    if (!OF_THE_CONNECTION.test(name)) headers.append(name, value)
  }
  return headers
}
