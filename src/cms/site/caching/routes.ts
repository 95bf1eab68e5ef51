import { obtainForVisit, type Visit } from '../request/index.ts'
import { type Route, resolveId, resolveRoute } from '../routing/index.ts'
import { isCacheableUrl, keyOf, routingDigest } from './keys.ts'

/** The request's route. It is cached apart from the page, because conditions need it before the page has a key. */
export async function obtainRoute(visit: Visit): Promise<Route> {
  const namesId = visit.site.configuration !== undefined && visit.input.values.id !== undefined
  const route = await (namesId ? routeOfId(visit) : routeOfPath(visit))
  if (route.type !== 'page') return route
  visit.mounts = route.mounts
  if (route.typeNum !== 0) visit.typeNum = route.typeNum
  if (route.given) visit.input.addPath(route.given.values, route.given.isLoose)
  return route
}

function routeOfId(visit: Visit): Promise<Route> {
  // Any path will do before `?id=`, so there is no end to these URLs.
  visit.usesCache = false
  return resolveId(visit, visit.input.values)
}

function routeOfPath(visit: Visit): Promise<Route> {
  visit.usesCache &&= isCacheableUrl(visit)
  if (!visit.usesCache) return resolveRoute(visit)
  const key = keyOf('route', visit, [visit.url.pathname, routingDigest(visit.site)])
  return obtainForVisit(visit, key, async (page) => {
    const route = await resolveRoute(visit)
    // There is no end to the paths that lead nowhere, nor to those with words of the visitor's choice.
    if (route.type === 'notFound' || route.given?.isLoose || route.given?.values.some(({ isFree }) => isFree))
      page.disableCache()
    return route
  })
}
