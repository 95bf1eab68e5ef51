import type { ContentObjectRenderer, Row, SiteEnvironment, SiteLanguage } from './contract/index.ts'
import { createRenderer } from './renderer/index.ts'
import { Visit, visitorGroups } from './request/index.ts'

/** A renderer for stdWrap outside a request. It has no page record and no setup, and caches nothing. */
export function createDetachedRenderer(
  site: SiteEnvironment,
  language: SiteLanguage,
  data: Row,
): ContentObjectRenderer {
  const visit = new Visit({
    site,
    language,
    url: new URL(site.base, 'http://localhost'),
    page: site.pagewright.createPage(),
    http: undefined,
    now: site.database.now(),
    workspace: 0,
    groups: visitorGroups(),
    isPreview: false,
    usesCache: false,
    cachedQuery: {},
  })
  return createRenderer(visit, data, '')
}
