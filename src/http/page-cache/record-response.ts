import { OutgoingMessage } from 'node:http'
import type { EntryRules } from '../../cache/index.ts'
import { holdsNonce } from '../../page-renderer/index.ts'
import type { Exchange } from '../exchange.ts'
import type { ExpressRequest, ExpressResponse } from '../express-types.ts'
import type { Method } from '../stay-outermost.ts'
import { variantOf } from './request-key.ts'
import { headerChanges, headersOf, isPrivate, noncesOf, varyOf } from './response-headers.ts'
import type { StoredPage } from './stored-page.ts'

/**
 * Watches the response that the handler is about to send, and gives its page if that may be shared. The verdict waits
 * until the headers have left, because session middleware sets its cookie at the last moment.
 */
export async function recordResponse(
  req: ExpressRequest,
  res: ExpressResponse,
  exchange: Exchange,
  rules: EntryRules,
): Promise<StoredPage | undefined> {
  const { page } = exchange
  const requestHeaders = { ...req.headers }
  const headersBefore = headersOf(res)
  const apps = page.environment.dispatchers.length
  const finishRecording = page.scope.recordPage(rules)
  let hasSeenPage = false
  let recorded: Omit<StoredPage, 'variant'> | undefined
  let variesByEncoding = false

  exchange.use({
    holdsWholePage: true,
    beforeInject(original) {
      // If the page fails, its error page comes by here too.
      if (hasSeenPage) return undefined
      hasSeenPage = true
      const { recording, html } = finishRecording(original)
      // A hit would not reach a pagewright() further on, whose root the sources may need.
      if (res.statusCode !== 200 || page.environment.dispatchers.length !== apps) return html
      const candidate = { ...recording, headers: headerChanges(headersBefore, headersOf(res)) }
      if (!holdsNonce(candidate, [page.getNonce(), ...noncesOf(res)])) recorded = candidate
      variesByEncoding = varyOf(res).includes('accept-encoding')
      return html
    },
  })

  const hasLeft = await headersLeaving(res)
  if (hasLeft && !hasSeenPage && page.scope.hasMarkedHoles && res.statusCode === 200) {
    page.environment.logger.error(
      `The holes of ${req.originalUrl} stayed empty: under pageCache(), only HTML responses can have holes.`,
    )
  }
  // Express turns a 200 into a 304 if the browser has the page.
  if (!hasLeft || recorded === undefined || ![200, 304].includes(res.statusCode) || isPrivate(res))
    return undefined
  // What compression() adds later is about the bytes, and a hit passes through it again.
  const names = varyOf(res).filter((name) => name !== 'accept-encoding' || variesByEncoding)
  return { ...recorded, variant: variantOf(requestHeaders, names) }
}

/** Gives `false` if the connection closes first. */
function headersLeaving(res: ExpressResponse): Promise<boolean> {
  return new Promise((resolve) => {
    const writeHead = res.writeHead as Method
    const watch: Method = (...args) => {
      const result = writeHead.apply(res, args)
      // While a page is held, the response's own property says true already.
      if (Reflect.get(OutgoingMessage.prototype, 'headersSent', res)) resolve(true)
      return result
    }
    res.writeHead = watch as ExpressResponse['writeHead']
    res.once('close', () => resolve(false))
    if (res.destroyed) resolve(false)
  })
}
