import { commaList } from '../../../languages/php/index.ts'
import { recordCacheTag } from '../../data-handler/index.ts'
import type { Config, ContentObjectRenderer, StdWrapStep } from '../contract/index.ts'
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

/** What `render` gives, cached with its assets as a `cache` property says. */
export async function cacheFragment(
  cache: Config,
  cObj: ContentObjectRenderer,
  render: () => Promise<string>,
): Promise<string> {
  const { request, table, data } = cObj
  const name = await cObj.value(cache, 'key')
  if (name === '' || !(request instanceof Visit) || !request.usesCache) return render()
  const ttl = lifetimeOf(await cObj.value(cache, 'lifetime'))
  const tags = commaList(await cObj.value(cache, 'tags'))
  if (table !== '' && data.uid !== undefined) tags.push(recordCacheTag(table, Number(data.uid)))
  const key = keyOf('fragment', request, [name, request.input.cacheKey])
  return cObj.page.cached(key, { ttl, tags }, (fragment) => {
    if (request.input.hasReadArbitraryValue) fragment.disableCache()
    return render()
  })
}

function lifetimeOf(lifetime: string): number | undefined {
  if (lifetime.trim().toLowerCase() === 'unlimited') return A_YEAR
  const seconds = Number.parseInt(lifetime, 10)
  return seconds > 0 ? Math.min(seconds, A_YEAR) : undefined
}
