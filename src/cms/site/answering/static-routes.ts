import { isObject } from '../../../base/configuration/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { loadMimeTypes } from '../../../pipeline/index.ts'
import { languageBase, type Row } from '../contract/index.ts'
import { findInSite, locateUrl, realPathAt } from '../files/index.ts'
import { listOf } from '../project/index.ts'
import { warnOnce } from '../renderer/index.ts'
import type { Visit } from '../request/index.ts'
import { type Answer, type Forward, type Outcome, plainText, redirect } from './answer.ts'
import { urlOfLink } from './link-url.ts'

type RouteType = (route: Row, visit: Visit, forward: Forward) => Outcome | Promise<Outcome>

const TYPES: Readonly<Record<string, RouteType>> = {
  staticText: ({ content }, visit) => plainText(visit, 200, toText(content)),
  asset: ({ asset }, visit) => fileAnswer(findInSite(visit.site, toText(asset)), visit),
  async uri({ source }, visit, forward) {
    const url = await urlOfLink(source, visit)
    if (url === undefined) return undefined
    const location = url.origin === visit.url.origin ? locateUrl(visit.site, url.pathname) : undefined
    if (location !== undefined) return fileAnswer(realPathAt(location), visit)
    // A site never fetches from another server: the visitor does.
    return (await forward(url)) ?? redirect(visit, 307, url.href)
  },
}

/** The entry of `routes` in `config.yaml` for the request's URL. */
export function staticRouteOf({ site, url, language }: Visit): Row | undefined {
  const routes = listOf(site.configuration?.values.routes).filter(isObject)
  if (routes.length === 0) return undefined
  const base = language.origin === undefined ? site.base : languageBase(site, language).path
  const path = url.pathname.slice(base.length)
  return routes.find(({ route }) => encodeURI(toText(route).replace(/^\/+/, '')) === path)
}

export async function answerStaticRoute(route: Row, visit: Visit, forward: Forward): Promise<Outcome> {
  const type = toText(route.type)
  const outcome = Object.hasOwn(TYPES, type) ? await TYPES[type]?.(route, visit, forward) : undefined
  if (outcome !== undefined) return outcome
  const { identifier } = visit.site.configuration ?? {}
  const advice = Object.hasOwn(TYPES, type)
    ? 'What it names is not there.'
    : 'Its type must be staticText, asset or uri.'
  warnOnce(
    visit.site,
    `The route "${toText(route.route)}" of the site "${identifier}" gives nothing. ${advice}`,
  )
  return undefined
}

function fileAnswer(file: string | undefined, { audience }: Visit): Answer | undefined {
  if (file === undefined) return undefined
  const headers = { 'content-type': [loadMimeTypes().lookup(file) || 'application/octet-stream'] }
  return { status: 200, headers, body: '', file, needsTags: false, audience }
}
