import type { EntryRules } from '../../../cache/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Visit } from './visit.ts'

/** What `read` gives, kept in the cache until a record that it read changes. It can refuse with `page.disableCache()`. */
export async function obtainForVisit<Value>(
  { site, page }: Visit,
  key: string,
  read: (page: PageRenderer) => Promise<Value>,
): Promise<Value> {
  const render = async (rules: EntryRules): Promise<Value> => {
    let value!: Value
    await page.scope.record(key, rules, async (recording) => {
      value = await read(recording)
      return ''
    })
    return value
  }
  return (await site.cache.obtain(key, {}, { render, since: page.startedAt })).value
}
