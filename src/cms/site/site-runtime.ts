import type { IncomingMessage } from 'node:http'
import type { LoadedTypoScript } from '../../languages/typoscript/index.ts'
import { type PageRenderer, runWithPage } from '../../page-renderer/index.ts'
import { ChangeFollower } from './caching/index.ts'
import type { SiteEnvironment } from './contract/index.ts'
import { Visit, visitorGroups } from './request/index.ts'
import { type Answer, type Refusal, respond } from './respond.ts'
import { languageOfPath } from './routing/index.ts'
import { loadSiteTypoScript, type SiteOptions } from './setup/index.ts'

/** Who looks at a page, and when. With a `workspace` or `now`, the cache is passed by. */
export interface Viewpoint {
  /** The workspace whose drafts are shown. */
  readonly workspace?: number | undefined
  /** In seconds since 1970. */
  readonly now?: number | undefined
  /** The ids of a logged-in visitor's groups. */
  readonly groups?: readonly number[] | undefined
}

/** A site on one Pagewright. */
export class SiteRuntime {
  readonly environment: SiteEnvironment
  readonly #options: SiteOptions
  readonly #typoScript: LoadedTypoScript
  readonly #changes: ChangeFollower

  constructor(environment: SiteEnvironment, options: SiteOptions) {
    this.environment = environment
    this.#options = options
    this.#typoScript = loadSiteTypoScript(environment, options)
    this.#changes = new ChangeFollower(environment.database.changes, environment.cache)
  }

  close(): void {
    this.#changes.stop()
  }

  /** Renders a URL onto a page. There is no answer where the site has no page. */
  async answer(
    url: URL,
    page: PageRenderer,
    viewpoint: Viewpoint,
    http?: IncomingMessage,
  ): Promise<Answer | Refusal | undefined> {
    const site = this.environment
    const language = languageOfPath(site, url.pathname)
    if (language === undefined) return undefined
    const { pageCache = site.mode === 'production', cachedQuery = {} } = this.#options
    const { workspace = 0, now, groups } = viewpoint
    // In production, `f:cache` is in use without the page cache too.
    const catchingUp = pageCache || site.mode === 'production' ? this.#changes.follow() : undefined
    if (catchingUp !== undefined) {
      await catchingUp
      // The site has read nothing yet, so those flushes need not keep its page from being stored.
      page.startedAt = page.environment.cache.now()
    }
    const visit = new Visit({
      site,
      url,
      language,
      page,
      http,
      workspace,
      now: now ?? site.database.now(),
      groups: visitorGroups(groups),
      isPreview: workspace !== 0 || now !== undefined,
      usesCache: pageCache,
      cachedQuery,
    })
    page.scope.terms = { isPreview: visit.isPreview, groups: groups && visit.groups.join() }
    return runWithPage(page, () => respond(visit, this.#typoScript))
  }
}
