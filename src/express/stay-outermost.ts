import type { ServerResponse } from 'node:http'

export type Method = (this: ServerResponse, ...args: unknown[]) => unknown

/**
 * Wraps a method of the response, and wraps it again whenever later middleware replaces it. `compression()` mounted
 * after us would otherwise hand us bytes that are already gzipped. One call can so pass `intercept` several times.
 */
export function stayOutermost(
  res: ServerResponse,
  name: 'write' | 'end' | 'writeHead' | 'flushHeaders',
  intercept: (inner: Method, args: unknown[], isOutermost: boolean) => unknown,
): void {
  const wrap = (inner: Method): Method => {
    const wrapper: Method = (...args) => intercept(inner, args, wrapper === outermost)
    return wrapper
  }
  let outermost: Method = wrap(res[name] as Method)
  Object.defineProperty(res, name, {
    configurable: true,
    get: () => outermost,
    set: (replacement: Method) => {
      outermost = wrap(replacement)
    },
  })
}
