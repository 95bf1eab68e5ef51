import type { EntryRules } from '../../cache/index.ts'
import { holdsNonce } from '../../page-renderer/index.ts'
import type { Exchange } from '../exchange.ts'
import { varyOf } from '../headers.ts'
import { ageOf, sharedLifetimeOf } from './freshness.ts'
import { variantOf } from './request-key.ts'
import { headerChanges, headersOf, noncesOf } from './response-headers.ts'
import type { StoredPage } from './stored-page.ts'
import { headersLeaving, type Visit } from './visit.ts'

/**
 * Watches the response that the handler is about to send, and gives its page if that may be shared. The verdict waits
 * until the headers have left, because session middleware sets its cookie at the last moment.
 */
export async function recordResponse(
  exchange: Exchange,
  visit: Visit,
  rules: EntryRules,
): Promise<StoredPage | undefined> {
  const { page, call } = exchange
  const requestHeaders = { ...call.req.headers }
  const headersBefore = headersOf(visit.reply())
  const apps = page.environment.dispatchers.length
  const finishRecording = page.scope.recordPage(rules)
  let hasSeenPage = false
  let recorded: Omit<StoredPage, 'variant'> | undefined
  let variesByEncoding = false

  exchange.use({
    holdsWholePage: true,
    beforeInject(original, reply) {
      // If the page fails, its error page comes by here too.
      if (hasSeenPage) return undefined
      hasSeenPage = true
      const { recording, html } = finishRecording(original)
      // A hit would not reach a pagewright() further on, whose root the sources may need.
      if (reply.statusCode !== 200 || page.environment.dispatchers.length !== apps) return html
      const candidate = {
        ...recording,
        isView: exchange.sendsView,
        headers: headerChanges(headersBefore, headersOf(reply)),
      }
      if (!holdsNonce(candidate, [page.getNonce(), ...noncesOf(reply)])) recorded = candidate
      variesByEncoding = varyOf(reply).includes('accept-encoding')
      return html
    },
  })

  if (!(await headersLeaving(call.res))) return undefined
  const reply = visit.reply()
  if (!hasSeenPage && page.scope.hasMarkedHoles && reply.statusCode === 200) {
    page.environment.logger.error(
      `The holes of ${call.url} stayed empty: under pageCache(), only HTML responses can have holes.`,
    )
  }
  const lifetime = sharedLifetimeOf(reply)
  // A 200 turns into a 304 if the browser has the page.
  if (recorded === undefined || ![200, 304].includes(reply.statusCode) || lifetime === 0) return undefined
  const isLimited = Number.isFinite(lifetime)
  if (isLimited) rules.limitLifetime(lifetime)
  // What compression adds later is about the bytes, and a hit passes through it again.
  const names = varyOf(reply).filter((name) => name !== 'accept-encoding' || variesByEncoding)
  const madeAt = isLimited ? Date.now() - ageOf(reply) * 1000 : undefined
  return { ...recorded, variant: variantOf(requestHeaders, names), madeAt }
}
