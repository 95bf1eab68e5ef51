import { LRUCache } from 'lru-cache'
import { positionOf } from '../../typoscript/index.ts'
import type { Config, SiteEnvironment } from '../contract/index.ts'

const MAX_REMEMBERED_WARNINGS = 1000

/** ` (file:line)`, where that is known. */
export function whereIs(conf: Config | undefined, key?: string): string {
  const position = positionOf(conf, key)
  return position === undefined ? '' : ` (${position.file}:${position.line})`
}

export function warnOnce(site: SiteEnvironment, message: string, conf?: Config, key?: string): void {
  const given = site.shared(warnOnce, () => new LRUCache<string, true>({ max: MAX_REMEMBERED_WARNINGS }))
  const warning = message + whereIs(conf, key)
  if (given.get(warning)) return
  given.set(warning, true)
  site.logger.warn(warning)
}
