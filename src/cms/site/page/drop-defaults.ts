import type { PageRenderer, PageState } from '../../../page-renderer/index.ts'

/**
 * What middleware told the page before the site is only a default. The site's page is rendered and cached without it,
 * so the language, and each meta tag that the site sets too, must make way before the two are joined.
 */
export function dropDefaults(page: PageRenderer, own: PageState): void {
  if (page.getLanguage() !== undefined) {
    const state = page.getState()
    const { language: _, ...properties } = state.properties
    page.updateState({ ...state, properties })
  }
  for (const { attribute, name } of own.metaTags) page.removeMetaTag(attribute, name)
}
