import type { SiteRequest } from '../contract/index.ts'
import { Records } from '../records/index.ts'
import { isLoggedIn, visitorGroups } from './groups.ts'

/** The same request, as if nobody were logged in. What is read through it still tells the page's cache. */
export function asGuest(request: SiteRequest): SiteRequest {
  if (!isLoggedIn(request.groups)) return request
  // What a request has made for itself may hold what only members see.
  const locals = new Map<unknown, unknown>()
  const own: Record<PropertyKey, unknown> = {
    groups: visitorGroups(),
    local: (key: unknown, create: () => unknown) =>
      (locals.has(key) ? locals : locals.set(key, create())).get(key),
  }
  const guest = new Proxy(request, {
    get(target, name) {
      if (Object.hasOwn(own, name)) return own[name]
      const value: unknown = Reflect.get(target, name)
      return typeof value === 'function' ? value.bind(target) : value
    },
  })
  own.records = new Records(guest)
  return guest
}
