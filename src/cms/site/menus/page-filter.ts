import { toBool, toInt } from '../../../languages/php/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import { PAGE_TYPE, uidsIn } from '../records/index.ts'

const BACKEND_SECTION = 6

/** Which visible pages a menu leaves out. */
export interface PageFilter {
  readonly excludedUids: readonly number[]
  readonly excludedTypes: readonly number[]
  readonly includeNotInMenu: boolean
}

/** Reads the filter of an HMENU or of the menu processor. */
export async function readFilter(cObj: ContentObjectRenderer, conf: Config): Promise<PageFilter> {
  const excluded = await cObj.value(conf, 'excludeUidList')
  const types = uidsIn(await cObj.value(conf, 'excludeDoktypes'))
  return {
    excludedUids: uidsIn(excluded.replaceAll('current', String(cObj.request.pageRecord.uid))),
    excludedTypes: types.length > 0 ? types : [BACKEND_SECTION, PAGE_TYPE.folder],
    includeNotInMenu: toBool(await cObj.value(conf, 'includeNotInMenu')),
  }
}

/** The filter of a level that shows no spacers. */
export function withoutSpacers(filter: PageFilter): PageFilter {
  return { ...filter, excludedTypes: [...filter.excludedTypes, PAGE_TYPE.spacer] }
}

/** Whether the filter lets a page through. */
export function passes(filter: PageFilter, page: Row): boolean {
  if (toBool(page.nav_hide) && !filter.includeNotInMenu) return false
  return !filter.excludedUids.includes(toInt(page.uid)) && !filter.excludedTypes.includes(toInt(page.doktype))
}
