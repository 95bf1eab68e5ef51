import { EntryRules } from '../../../cache/index.ts'
import { commaList, toBool, toText } from '../../../languages/php/index.ts'
import { canReplay, holdsNonce, isRecording, type Recording } from '../../../page-renderer/index.ts'
import { pageCacheTag, recordCacheTag } from '../../data-handler/index.ts'
import type { Row } from '../contract/index.ts'
import type { RenderedPage, ResponseHead } from '../page/index.ts'
import type { Visit } from '../request/index.ts'
import { keyOf, revisionOf } from './keys.ts'

/** A page as it is cached: all but its holes. */
export interface StoredPage extends Recording {
  readonly slots: Readonly<Record<string, Recording['parts']>>
  readonly head: ResponseHead
  /** As they were at the end, for the holes. */
  readonly registers: Row
  /** The query parameters on which it depends. */
  readonly namesRead: readonly string[]
}

type Render = () => Promise<RenderedPage>

/** The request's page, from the cache or from `render`. The revision and the conditions' verdicts name its TypoScript. */
export async function obtainPage(
  visit: Visit,
  [typoScriptRevision, verdicts]: readonly [string, string],
  render: Render,
): Promise<StoredPage> {
  const { site, input, config, pageRecord, rootline, page } = visit
  const revision = revisionOf(site, typoScriptRevision)
  page.scope.terms = { ...page.scope.terms, revision }
  if (!visit.usesCache || input.hasArbitraryPath || toBool(config.no_cache))
    return recordPage(visit, new EntryRules(), render)
  // The rootline's translations have no tags here, so it is part of the key.
  const parts = [visit.url.pathname, visit.typeNum, input.cacheKey, revision, verdicts, pageRecord, rootline]
  const options = {
    ttl: [pageRecord.cache_timeout, config.cache_period].map(Number).find((seconds) => seconds > 0),
    tags: [
      pageCacheTag(Number(pageRecord.uid)),
      ...rootline.map(({ uid }) => recordCacheTag('pages', Number(uid))),
      ...commaList(toText(pageRecord.cache_tags)),
    ],
  }
  const key = keyOf('page', visit, parts)
  const entry = await site.cache.obtain(key, options, {
    render: (rules) => recordPage(visit, rules, render),
    since: page.startedAt,
    accepts: (value) =>
      isStoredPage(value) && canReplay(value, page.environment) && input.isServedBy(value.namesRead),
  })
  page.trace?.noteCache(visit.url.pathname, entry.isHit ? 'hit' : 'miss')
  return entry.value
}

async function recordPage(visit: Visit, rules: EntryRules, render: Render): Promise<StoredPage> {
  let rest!: Pick<StoredPage, 'slots' | 'head'>
  const recording = await visit.page.scope.record(visit.url.pathname, rules, async (page) => {
    const { html, slots, head } = await render()
    const cut = Object.entries(slots).map(([name, text]) => [name, page.scope.partsOf(text)])
    rest = { slots: Object.fromEntries(cut), head }
    return html
  })
  const extras = { ...rest, registers: visit.registers.all(), namesRead: visit.input.namesRead }
  if (holdsNonce(extras, [visit.page.getNonce()])) rules.disable()
  return { ...recording, ...extras }
}

function isStoredPage(value: unknown): value is StoredPage {
  return isRecording(value) && 'namesRead' in value && Array.isArray(value.namesRead)
}
