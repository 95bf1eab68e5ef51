// @fastify/view does not say when it goes on from a view to its layout. This file relies on its habit of reading
// `reply.locals` once for each template that it renders.
import type { FastifyReply } from 'fastify'
import type { Locals } from '../../asset-collector/index.ts'
import type { Exchange } from '../../http/index.ts'

type View = (this: FastifyReply, name: string, locals?: Locals, options?: unknown) => Promise<unknown>

/** How the rest of the adapter tells the views of one reply what happens. */
export interface ReplyViews {
  onLocalsRead(): void
  /** `reply.view()` sends its HTML before it returns. */
  onSend(): void
}

/** Has `reply.view()` and `reply.viewAsync()` put a layout's assets before its view's. */
export function orderViews(
  reply: FastifyReply & { view?: View; viewAsync?: View },
  exchange: Exchange,
): ReplyViews {
  const running = new Set<(html?: unknown) => void>()
  for (const method of ['view', 'viewAsync'] as const) {
    const render = reply[method]
    if (typeof render !== 'function') continue
    const renderInOrder: View = async (name, locals, options) => {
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
    reply[method] = renderInOrder
  }
  return {
    onLocalsRead() {
      if (running.size > 0) exchange.page.active.assets.views.noteNextTemplate()
    },
    onSend() {
      for (const end of running) end()
    },
  }
}
