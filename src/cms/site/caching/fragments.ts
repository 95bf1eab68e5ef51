import type { EntryRules } from '../../../cache/index.ts'
import { commaList, toBool } from '../../../languages/php/index.ts'
import type { Config, ContentObjectRenderer, StdWrapStep } from '../contract/index.ts'
import { tagsOfRow } from '../records/index.ts'
import { Visit } from '../request/index.ts'
import { keyOf } from './keys.ts'

const A_YEAR = 365 * 24 * 60 * 60

/** The stdWrap properties that speak to the page cache. */
export const stdWrapSteps: Readonly<Record<string, StdWrapStep>> = {
  async addPageCacheTags(content, conf, cObj) {
    cObj.page.addCacheTags(...commaList(await cObj.value(conf, 'addPageCacheTags')))
    return content
  },
}

/** What `render` gives, cached with its assets as a `cache` property says. `given` are the rules of its input. */
export async function cacheFragment(
  cache: Config,
  cObj: ContentObjectRenderer,
  render: () => Promise<string>,
  given?: EntryRules,
): Promise<string> {
  const { request, table, data } = cObj
  const name = await cObj.value(cache, 'key')
  if (name === '' || !(request instanceof Visit) || !request.usesCache) return render()
  const ttl = lifetimeOf(await cObj.value(cache, 'lifetime'))
  const tags = commaList(await cObj.value(cache, 'tags'))
  tags.push(...tagsOfRow(table, data, request.language))
  const key = keyOf('fragment', request, [
    name,
    request.input.cacheKey,
    request.mounts.map(({ point }) => point),
    cObj.page.scope.terms?.revision,
  ])
  return cObj.page.cached(key, { ttl, tags }, (fragment) => {
    if (request.input.hasReadArbitraryValue) fragment.disableCache()
    if (given !== undefined) fragment.scope.rules.include(given)
    return render()
  })
}

/** What `render` gives, cached although the page is not. `input` holds all that it takes from the query, in few values. */
export function cacheByInput(
  cObj: ContentObjectRenderer,
  input: readonly unknown[],
  render: () => Promise<string>,
): Promise<string> {
  const { request, page } = cObj
  if (!(request instanceof Visit) || !request.usesCache || toBool(request.config.no_cache)) return render()
  return page.cached(keyOf('part', request, [input, page.scope.terms?.revision]), {}, render)
}

function lifetimeOf(lifetime: string): number | undefined {
  if (lifetime.trim().toLowerCase() === 'unlimited') return A_YEAR
  const seconds = Number.parseInt(lifetime, 10)
  return seconds > 0 ? Math.min(seconds, A_YEAR) : undefined
}
