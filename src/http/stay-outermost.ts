import { ServerResponse } from 'node:http'

export type Method = (this: ServerResponse, ...args: unknown[]) => unknown

export type MethodName = 'write' | 'end' | 'writeHead' | 'flushHeaders'

export interface Interceptor {
  intercept(name: MethodName, inner: Method, args: unknown[], isOutermost: boolean): unknown
}

type Wrappers = Record<MethodName, Method> & { readonly interceptor: Interceptor; endIsNodes: boolean }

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
  const wrappers = { interceptor, endIsNodes: true, write, end, writeHead, flushHeaders } as Wrappers
  ;(res as WrappedResponse)[WRAPPERS] = wrappers
  for (const { name, descriptor } of ACCESSORS) {
    wrap(wrappers, name, wrappers[name])
    Object.defineProperty(res, name, descriptor)
  }
}

/** Whether nobody but us stands between a caller of `end()` and Node. */
export function endsUnwrapped(res: ServerResponse): boolean {
  return (res as WrappedResponse)[WRAPPERS].endIsNodes
}

function wrap(wrappers: Wrappers, name: MethodName, inner: Method): void {
  if (name === 'end' && inner !== ServerResponse.prototype.end) wrappers.endIsNodes = false
  const wrapper: Method = (...args) =>
    wrappers.interceptor.intercept(name, inner, args, wrapper === wrappers[name])
  wrappers[name] = wrapper
}
