import type { SiteLanguage } from './site-language.ts'

/** What a language's URLs start with. Without an `origin`, any host will do. The path has both slashes. */
export function languageBase(
  site: { readonly origin: string | undefined; readonly base: string },
  language: SiteLanguage,
): { origin: string | undefined; path: string } {
  if (language.origin !== undefined) return { origin: language.origin, path: language.base }
  return { origin: site.origin, path: site.base + language.base.slice(1) }
}
