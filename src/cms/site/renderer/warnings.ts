import { LRUCache } from 'lru-cache'
import { whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, SiteEnvironment } from '../contract/index.ts'

const MAX_REMEMBERED_WARNINGS = 1000

export function warnOnce(site: SiteEnvironment, message: string, conf?: Config, key?: string): void {
  const given = site.shared(warnOnce, () => new LRUCache<string, true>({ max: MAX_REMEMBERED_WARNINGS }))
  const warning = message + whereIs(conf, key)
  if (given.get(warning)) return
  given.set(warning, true)
  site.logger.warn(warning)
}
