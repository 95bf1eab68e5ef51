import type { EntryRules } from '../../../cache/index.ts'
import type { Visit } from '../request/index.ts'
import { type Route, resolveRoute } from '../routing/index.ts'
import { isCacheableUrl, keyOf } from './keys.ts'

/** The request's route. It is cached apart from the page, because conditions need it before the page has a key. */
export async function obtainRoute(visit: Visit): Promise<Route> {
  visit.usesCache &&= isCacheableUrl(visit)
  if (!visit.usesCache) return resolveRoute(visit)
  const key = keyOf('route', visit, [visit.url.pathname])
  const render = (rules: EntryRules): Promise<Route> => recordRoute(key, rules, visit)
  return (await visit.site.cache.obtain(key, {}, { render, since: visit.page.startedAt })).value
}

async function recordRoute(key: string, rules: EntryRules, visit: Visit): Promise<Route> {
  let route: Route = { type: 'notFound' }
  await visit.page.scope.record(key, rules, async (page) => {
    route = await resolveRoute(visit)
    // There is no end to the paths that lead nowhere.
    if (route.type === 'notFound') page.disableCache()
    return ''
  })
  return route
}
