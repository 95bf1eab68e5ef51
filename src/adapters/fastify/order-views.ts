// @fastify/view does not say when it goes on from a view to its layout. This file relies on its habits: it reads
// `reply.locals` once for each template that it renders, it gives the app a method of the reply's method's name that has
// `clearCache`, and the method that does not send is the function `asyncRender`.
import type { FastifyInstance, FastifyReply } from 'fastify'
import type { Locals } from '../../asset-collector/index.ts'
import type { Exchange } from '../../http/index.ts'

type View = (this: FastifyReply, name: string, locals?: Locals, options?: unknown) => Promise<unknown>

/** How the rest of the adapter tells the views of one reply what happens. */
export interface ReplyViews {
  onLocalsRead(): void
  /** A view sends its own error, so the first call of a helper is the only sign that one renders. */
  onHelperCall(): void
  /** Call it when the reply is sent or fails, which `reply.view()` does before it returns. */
  end(error?: unknown): void
}

/** By the scope of a route, whose decorators are settled before the first request. */
const methodNames = new WeakMap<FastifyInstance, readonly string[]>()

/** Has the methods of @fastify/view put a layout's assets before its view's, and takes back those of a failed view. */
export function followViews(reply: FastifyReply, exchange: Exchange): ReplyViews {
  const running = new Set<(html?: unknown) => void>()
  let endView: ((error?: unknown) => void) | undefined
  const methods = reply as unknown as Record<string, View>
  for (const method of viewMethodsOf(reply)) {
    const render = methods[method] as View
    methods[method] = async function renderInOrder(name, locals, options) {
      const end = exchange.page.active.assets.views.startRender(Object(locals))
      running.add(end)
      let html: unknown
      try {
        html = await render.call(reply, name, locals, options)
        return html
      } finally {
        running.delete(end)
        end(html)
      }
    }
  }
  return {
    onLocalsRead() {
      if (running.size > 0) exchange.page.active.assets.views.noteNextTemplate()
    },
    onHelperCall() {
      endView ??= exchange.startUndoableView()
    },
    end(error) {
      for (const end of running) end()
      endView?.(error)
      endView = undefined
    },
  }
}

/** The app chooses their names, and a `reply.view()` of its own may be synchronous. */
function viewMethodsOf(reply: FastifyReply): readonly string[] {
  const { server } = reply
  const known = methodNames.get(server)
  if (known !== undefined) return known
  const onServer = inheritedFunctions(server)
  const names = [...inheritedFunctions(Object.getPrototypeOf(reply))]
    .filter(([name, method]) => method.name === 'asyncRender' || 'clearCache' in (onServer.get(name) ?? {}))
    .map(([name]) => name)
  methodNames.set(server, names)
  return names
}

/** Calls no getter: one may be an app's own, and expect a request. */
function inheritedFunctions(target: object | null): Map<string, { readonly name: string }> {
  if (target === null) return new Map()
  const functions = inheritedFunctions(Object.getPrototypeOf(target))
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(target))) {
    if (typeof value === 'function') functions.set(name, value)
  }
  return functions
}
