// All that relies on more of Node's response than it documents. Node has no hook between an app and the bytes that
// it writes, so the response's methods are replaced, as compression() and express-session do too.
import type { ServerResponse } from 'node:http'

export type Method = (this: ServerResponse, ...args: unknown[]) => unknown

export type MethodName = 'write' | 'end' | 'writeHead' | 'flushHeaders'

export interface Interceptor {
  intercept(name: MethodName, inner: Method, args: unknown[], isOutermost: boolean): unknown
}

type Wrappers = Record<MethodName, Method> & { readonly interceptor: Interceptor }

const WRAPPERS = Symbol('pagewright wrappers')

type WrappedResponse = ServerResponse & { [WRAPPERS]: Wrappers }

// Shared by all responses. V8 keeps accessors in its old generation, so ones that closed over a response would keep
// it and its page alive until the next full collection.
const ACCESSORS = (['write', 'end', 'writeHead', 'flushHeaders'] as const).map((name) => ({
  name,
  descriptor: {
    configurable: true,
    get(this: WrappedResponse): Method {
      return this[WRAPPERS][name]
    },
    set(this: WrappedResponse, replacement: Method): void {
      wrap(this[WRAPPERS], name, replacement)
    },
  },
}))

/**
 * Wraps the methods that write a response, and wraps each again whenever later middleware replaces it. `compression()`
 * mounted after us would otherwise hand us bytes that are already gzipped. One call can so be intercepted several times.
 */
export function stayOutermost(res: ServerResponse, interceptor: Interceptor): void {
  const { write, end, writeHead, flushHeaders } = res
  const wrappers = { interceptor, write, end, writeHead, flushHeaders } as Wrappers
  ;(res as WrappedResponse)[WRAPPERS] = wrappers
  for (const { name, descriptor } of ACCESSORS) {
    wrap(wrappers, name, wrappers[name])
    Object.defineProperty(res, name, descriptor)
  }
}

function wrap(wrappers: Wrappers, name: MethodName, inner: Method): void {
  const wrapper: Method = (...args) =>
    wrappers.interceptor.intercept(name, inner, args, wrapper === wrappers[name])
  wrappers[name] = wrapper
}

/** Error handlers ask `headersSent` to learn whether the response has begun, which a page that we hold has. */
export function pretendSent(res: ServerResponse, isPretended: boolean): void {
  if (isPretended) Object.defineProperty(res, 'headersSent', { configurable: true, value: true })
  else if (Object.hasOwn(res, 'headersSent')) Reflect.deleteProperty(res, 'headersSent')
}

/** The same for `writableEnded`, while a page that its writer has ended waits for the build. */
export function pretendEnded(res: ServerResponse, isPretended: boolean): void {
  if (isPretended) Object.defineProperty(res, 'writableEnded', { configurable: true, value: true })
  else Reflect.deleteProperty(res, 'writableEnded')
}

/**
 * Calls `listener` when all middleware has had its say on the headers. Only `_storeHeader` runs after the wrappers that
 * others have put around `writeHead`. A response of HTTP/2 has no such method.
 */
export function beforeHeadersLeave(res: ServerResponse, listener: () => void): void {
  const name = '_storeHeader' in res ? '_storeHeader' : 'writeHead'
  const inner: Method = Reflect.get(res, name)
  Reflect.set(res, name, (...args: unknown[]) => {
    listener()
    return inner.apply(res, args)
  })
}

/** Whether a header has left. One that was only passed to `writeHead` shows nowhere but in `_header`. */
export function wasSent(res: ServerResponse, name: string): boolean {
  const head: unknown = Reflect.get(res, '_header')
  return typeof head === 'string'
    ? head.toLowerCase().includes(`\n${name.toLowerCase()}:`)
    : res.hasHeader(name)
}
