import { type Exchange, fillWhole, isPageResponse, type Next, WrittenBody } from '../../http/index.ts'
import { isDocument, runWithPage } from '../../page-renderer/index.ts'
import type { ExpressResponse, RenderCallback } from './express-types.ts'
import { extendViewClass } from './extend-views.ts'

/** Gives a response its page, and has `send()` and `render()` fill it. */
export function extendResponse(res: ExpressResponse, exchange: Exchange, report: Next): void {
  exchange.exposeOn(res)
  res.locals.asset = exchange.helpers
  const written = new WrittenBody(exchange, report)
  const send = currentMethod(res, 'send')
  const render = currentMethod(res, 'render')
  let view: string | undefined

  // Tags go in before Express computes the ETag and the length, so both describe the final page.
  const sendFilled: ExpressResponse['send'] = (given) => {
    let body = given
    const isPage = written.isOpen && !exchange.isFinished && isPageResponse(res)
    if (typeof given === 'string' ? isPage !== false : given instanceof Uint8Array && isPage) {
      exchange.sendsView ||= given === view
      if (written.postpones(given as string | Uint8Array, () => sendFilled(given))) return res
      try {
        body = fillWhole(exchange, res, given as string | Uint8Array)
      } catch (error) {
        written.abandon(error)
        return res
      }
      written.release()
    }
    return send().call(res, body)
  }

  const renderInPage: ExpressResponse['render'] = (name, options, last) => {
    const [locals, callback] =
      typeof options === 'function' ? [{}, options as RenderCallback] : [options, last]
    extendViewClass(res.app)
    const page = exchange.page.active
    const endView = exchange.startUndoableView()
    const done: RenderCallback = (error, html) => {
      endView(error)
      // A view inside renderDocument() or a fragment is not the answer.
      if (page === exchange.page) {
        if (view !== undefined && html !== undefined) warnOfSecondDocument(exchange, view, html)
        view = html
      }
      if (callback !== undefined) callback(error, html)
      else if (error) report(error)
      else res.send(html)
    }
    // This may be a pool's or an emitter's callback, running in another request's context.
    runWithPage(page, () => render().call(res, name, locals, done))
  }

  res.send = sendFilled
  res.render = renderInPage
}

function warnOfSecondDocument({ page }: Exchange, first: string, second: string): void {
  if (page.environment.warnings === undefined || !isDocument(first) || !isDocument(second)) return
  page.warn(
    'One request has rendered two whole documents, and the one that is sent gets the assets of both. ' +
      'Render a mail or a PDF inside pw.renderDocument().',
  )
}

/** Looks an inherited method up late, because a sub-app gives the response another prototype. */
function currentMethod<Name extends 'send' | 'render'>(
  res: ExpressResponse,
  name: Name,
): () => ExpressResponse[Name] {
  const own = Object.hasOwn(res, name) ? res[name] : undefined
  return () => own ?? Object.getPrototypeOf(res)[name]
}
