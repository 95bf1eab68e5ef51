// What RFC 9111 allows a shared cache that never asks the origin again.
import type { Reply } from '../call.ts'
import { headerText, varyOf } from '../headers.ts'

const DIRECTIVE = /([\w-]+)(?:\s*=\s*(?:"([^"]*)"|([^\s,]*)))?/g
const NONE = new Map<string, string>()

/** For how many more seconds an answer may be given to others: 0 if not at all, and `Infinity` if it does not say. */
export function sharedLifetimeOf(reply: Reply): number {
  const directives = directivesIn(headerText(reply, 'cache-control'))
  const isPrivate = reply.getHeader('set-cookie') !== undefined || varyOf(reply).includes('*')
  if (isPrivate || ['private', 'no-store', 'no-cache'].some((name) => directives.has(name))) return 0
  const maxAge = directives.get('s-maxage') ?? directives.get('max-age')
  const seconds = maxAge === undefined ? secondsUntilExpiry(reply) : Number(/^\d+$/.exec(maxAge)?.[0])
  // A lifetime that cannot be read is over.
  return Math.max(0, seconds - ageOf(reply)) || 0
}

/** The seconds that an answer has spent in caches before ours. */
export function ageOf(reply: Reply): number {
  return Number(/^\d+/.exec(headerText(reply, 'age'))?.[0] ?? 0)
}

/** Of two with one name, the first counts. */
export function directivesIn(cacheControl = ''): ReadonlyMap<string, string> {
  if (cacheControl === '') return NONE
  const found = [...cacheControl.toLowerCase().matchAll(DIRECTIVE)].reverse()
  return new Map(found.map(([, name = '', quoted, plain]) => [name, quoted ?? plain ?? '']))
}

function secondsUntilExpiry(reply: Reply): number {
  const expires = reply.getHeader('expires')
  if (expires === undefined) return Number.POSITIVE_INFINITY
  // Date.parse() would take a number such as `3600` for a year.
  const time = /^[a-z]{3}/i.test(String(expires)) ? Date.parse(String(expires)) : 0
  return (time - (Date.parse(headerText(reply, 'date')) || Date.now())) / 1000
}
