import { addVary, headerText, headerValues, type Reply } from '../../http/index.ts'
import type { Answer } from './answering/index.ts'
import type { Audience } from './request/index.ts'

/** A CDN or a proxy obeys these before `Cache-Control`. */
const FOR_SHARED_CACHES = /^(?:.*cdn-cache-control|surrogate-control|edge-control|x-accel-expires)$/

/** Sets the headers of a site's answer, beside those that the reply has from the app. */
export function setAnswerHeaders(reply: Reply, { headers, audience }: Answer): void {
  for (const [name, values] of Object.entries(headers)) {
    if (name === 'set-cookie') reply.setHeader(name, [...headerValues(reply, name), ...values])
    else if (name === 'vary') for (const varied of values.join().split(',')) addVary(reply, varied.trim())
    else reply.setHeader(name, values.join(', '))
  }
  if (reply.getHeader('content-type') === undefined)
    reply.setHeader('Content-Type', 'text/html; charset=utf-8')
  tellSharedCaches(reply, audience)
}

/** Says who may be given this answer. That wins over what the app or the TypoScript has set for all pages. */
export function tellSharedCaches(reply: Reply, { isPersonal, vary }: Audience): void {
  for (const name of vary) addVary(reply, name)
  if (!isPersonal) return
  for (const name of reply.getHeaderNames()) if (FOR_SHARED_CACHES.test(name)) reply.removeHeader(name)
  const control = headerText(reply, 'cache-control').toLowerCase()
  const has = (directive: string): boolean => control.split(',').some((part) => part.trim() === directive)
  if (!has('public') && (has('private') || has('no-store'))) return
  reply.setHeader('Cache-Control', has('no-store') ? 'private, no-store' : 'private, no-cache')
}
