import type { FastifyReply, FastifyRequest } from 'fastify'
import { type Call, mountPathByPattern, type Reply } from '../../http/index.ts'
import type { AssetHelpers } from '../../viewhelpers/index.ts'

const LOCALS = Symbol('pagewright locals')
const ON_READ = Symbol('pagewright locals read')

type WithLocals = FastifyReply & { locals?: object; [LOCALS]: { asset: AssetHelpers }; [ON_READ]: () => void }

// @fastify/view, and apps as its guide shows them, assign a new object.
const KEEPS_HELPERS = {
  configurable: true,
  get(this: WithLocals): object {
    this[ON_READ]()
    return this[LOCALS]
  },
  set(this: WithLocals, locals: object | null): void {
    // A copy, because the app may assign one object to every reply.
    this[LOCALS] = { asset: this[LOCALS].asset, ...locals }
  },
}

/** Puts `asset` into `reply.locals`, which @fastify/view gives to each template. */
export function addToLocals(reply: FastifyReply, asset: AssetHelpers, onRead: () => void): void {
  const target = reply as WithLocals
  target[LOCALS] = { ...target.locals, asset }
  target[ON_READ] = onRead
  Object.defineProperty(reply, 'locals', KEEPS_HELPERS)
}

export function fastifyCall(request: FastifyRequest, reply: FastifyReply, prefix: string): Call {
  const { url } = request
  const mountPath = mountPathByPattern(url, prefix)
  return {
    req: request.raw,
    res: reply.raw,
    request,
    anchor: reply.raw,
    url,
    innerUrl: url.slice(mountPath.length),
    mountPath,
    client: () => request,
    locals: () => (reply as WithLocals)[LOCALS],
  }
}

/** Fastify keeps a reply's headers apart from those of Node's response until they leave. */
export class FastifyHeaders implements Reply {
  readonly #reply: FastifyReply

  constructor(reply: FastifyReply) {
    this.#reply = reply
  }

  get statusCode(): number {
    return this.#reply.statusCode
  }

  set statusCode(status: number) {
    this.#reply.code(status)
  }

  getHeader(name: string): ReturnType<Reply['getHeader']> {
    return this.#reply.getHeader(name)
  }

  getHeaderNames(): string[] {
    return Object.keys(this.#reply.getHeaders())
  }

  setHeader(name: string, value: number | string | string[]): void {
    this.#reply.header(name, value)
  }

  removeHeader(name: string): void {
    this.#reply.removeHeader(name)
    this.#reply.raw.removeHeader(name)
  }
}
