import type { UserFunction } from '../contract/index.ts'
import { renderSitemap } from './render-sitemap.ts'

export { SITEMAP_PROVIDERS } from './providers.ts'

/** What the set `typo3/seo-sitemap` calls, under TYPO3's name for it. */
export const userFunctions: Readonly<Record<string, UserFunction>> = {
  'TYPO3\\CMS\\Seo\\XmlSitemap\\XmlSitemapRenderer->render': renderSitemap,
}
