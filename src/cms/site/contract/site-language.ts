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
  /** @internal Present if the language's base is a whole URL. Its `base` is then the whole path. */
  readonly origin?: string | undefined
  /** @internal Its entry in `config.yaml`, with `navigationTitle`, `flag` and the project's own keys. */
  readonly configuration?: Readonly<Record<string, unknown>> | undefined
}
