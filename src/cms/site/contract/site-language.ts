/** One of the site's languages. */
export interface SiteLanguage {
  /** As in `sys_language_uid`. The default language has 0. */
  readonly languageId: number
  readonly title: string
  /** A BCP 47 tag, such as `de-DE`. */
  readonly locale: string
  /** For `hreflang` attributes. */
  readonly hreflang: string
  /** The path that its URLs start with, below the site's `base`. It has both slashes: `/` or `/de/`. */
  readonly base: string
  /** `strict` hides what is not translated, `fallback` shows it in another language, `free` overlays nothing. */
  readonly fallbackType: 'strict' | 'fallback' | 'free'
  /** The ids of the languages to try next. */
  readonly fallbacks: readonly number[]
}
