import type { SiteRequest } from '../../contract/index.ts'
import { withPageType } from './page-types.ts'
import type { EnhancedRoute, Enhancers } from './read-enhancers.ts'
import type { Variable } from './route-path.ts'

/** A link to a page of the site. */
interface Link {
  readonly uid: number
  /** Decoded, with a slash at its start. */
  readonly path: string
  readonly query: URLSearchParams
}

/** The path of a link, with the arguments that the enhancers have a place for. Those are taken out of its query. */
export async function enhancePath(request: SiteRequest, enhancers: Enhancers, link: Link): Promise<string> {
  const isForPage = ({ pages }: Pick<EnhancedRoute, 'pages'>): boolean => pages?.has(link.uid) ?? true
  const routes = link.query.size > 0 ? enhancers.routes.filter(isForPage) : []
  const path = await withRoute(request, routes, link)
  return withPageType(enhancers.pageTypes.filter(isForPage), path, link.query)
}

/** The route that takes most arguments wins, and of two that take as many the first. */
async function withRoute(
  request: SiteRequest,
  routes: EnhancedRoute[],
  { path, query }: Link,
): Promise<string> {
  const fitting = routes
    .filter((route) => fits(route, query))
    .map((route) => ({ route, taken: argumentsOf(route).filter((name) => query.has(name)) }))
    .filter(({ taken }) => taken.length > 0)
    .sort((a, b) => b.taken.length - a.taken.length)
  for (const { route, taken } of fitting) {
    const words: (string | undefined)[] = []
    for (const variable of route.path.variables) words.push(await wordOf(request, variable, query))
    const filled = words.every((word) => word !== undefined) ? route.path.fill(words) : undefined
    if (filled === undefined) continue
    for (const name of taken) query.delete(name)
    return filled === '' ? path : path.replace(/\/$/, '') + filled
  }
  return path
}

function fits({ path, fixed, isDefault }: EnhancedRoute, query: URLSearchParams): boolean {
  return (
    fixed.every(([name, value]) => (query.has(name) ? query.get(name) === value : isDefault)) &&
    path.variables.every((variable) => query.has(variable.argument) || variable.default !== undefined)
  )
}

function argumentsOf({ path, fixed }: EnhancedRoute): string[] {
  return [...fixed.map(([name]) => name), ...path.variables.map(({ argument }) => argument)]
}

async function wordOf(
  request: SiteRequest,
  variable: Variable,
  query: URLSearchParams,
): Promise<string | undefined> {
  const value = query.get(variable.argument)
  if (value === null || variable.mapper === undefined) return value ?? variable.default
  return (await variable.mapper.toWord(value, request)) ?? (value === variable.default ? value : undefined)
}
