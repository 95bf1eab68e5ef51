import { toInt } from '../../../languages/php/index.ts'
import type { ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { findPageLayout } from './page-layout.ts'

/** Each page may show the content of a further one. */
const MAX_CONTENT_HOPS = 20

/** `{page}`. */
export async function pageVariable(cObj: ContentObjectRenderer): Promise<Row> {
  const { request } = cObj
  const { pageRecord, rootline } = request
  const parent = toInt(rootline[0]?.pid)
  const whole = [...(parent === 0 ? [] : await request.records.rootline(parent)), ...rootline]
  return {
    id: pageRecord.uid,
    pageRecord,
    // As in TYPO3, it starts with the current page, and each key is a level.
    rootLine: new Map([...whole.entries()].reverse()),
    localRootLine: rootline,
    mountPoint: request.mounts.map(({ mounted, point }) => `${mounted}-${point}`).join(),
    contentFromPid: await contentPageOf(request),
    pageLayout: await findPageLayout(cObj),
  }
}

/** The uid of the page whose content is shown: the current one, or where its `content_from_pid` leads. */
export async function contentPageOf({ pageRecord, records }: SiteRequest): Promise<number> {
  const visited = new Set<number>()
  let page: Row | undefined = pageRecord
  let uid = toInt(page.uid)
  while (page?.content_from_pid && visited.size < MAX_CONTENT_HOPS) {
    visited.add(uid)
    if (visited.has(toInt(page.content_from_pid))) break
    uid = toInt(page.content_from_pid)
    page = await records.get('pages', uid, { overlay: false })
  }
  return uid
}
