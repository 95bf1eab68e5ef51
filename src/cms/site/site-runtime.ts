import type { IncomingMessage } from 'node:http'
import { type PageRenderer, runWithPage } from '../../page-renderer/index.ts'
import {
  answerFailure,
  answerStaticRoute,
  type Forward,
  isAnswer,
  type Outcome,
  redirect,
  staticRouteOf,
} from './answering/index.ts'
import { ChangeFollower } from './caching/index.ts'
import { languageBase, type SiteEnvironment, type SiteLanguage } from './contract/index.ts'
import { readStorageRecords } from './files/index.ts'
import { type Match, type Project, readProject, SiteMatcher, SiteTypoScript } from './project/index.ts'
import { warnOnce } from './renderer/index.ts'
import { isLoggedIn, Visit, visitorGroups } from './request/index.ts'
import { respond } from './respond.ts'
import { createEnvironments, type SiteHome, type SiteOptions, type SiteSettings } from './setup/index.ts'

/** Who looks at a page, and when. With a `workspace` or `now`, the cache is passed by. */
export interface Viewpoint {
  /** The workspace whose drafts are shown. */
  readonly workspace?: number | undefined
  /** In seconds since 1970. */
  readonly now?: number | undefined
  /** The ids of a logged-in visitor's groups. */
  readonly groups?: readonly number[] | undefined
}

/** What stays the same when a request is answered with another URL's page. */
interface Asker {
  readonly page: PageRenderer
  readonly viewpoint: Viewpoint
  readonly http: IncomingMessage | undefined
}

/** The sites as their files describe them at one time. */
interface Sites {
  readonly project: Project
  readonly first: SiteEnvironment
  readonly matcher: SiteMatcher
  readonly typoScripts: ReadonlyMap<SiteEnvironment, SiteTypoScript>
}

/** The sites of one `createSite` on one Pagewright. */
export class SiteRuntime {
  readonly #home: SiteHome
  readonly #options: SiteOptions
  readonly #settings: SiteSettings
  readonly #changes: ChangeFollower
  #sites: Sites

  constructor(home: SiteHome, options: SiteOptions, settings: SiteSettings) {
    this.#home = home
    this.#options = options
    this.#settings = settings
    this.#sites = this.#read()
    this.#changes = new ChangeFollower(home.database.changes, home.cache)
  }

  /** The first site. Files and records are the same for all. */
  get environment(): SiteEnvironment {
    return this.#sites.first
  }

  /** The languages in which editors may write, of all sites. */
  get languages(): SiteLanguage[] {
    return this.#sites.project.sites.flatMap(({ allLanguages }) => allLanguages)
  }

  close(): void {
    this.#changes.stop()
  }

  /** Renders a URL onto a page. */
  async answer(url: URL, page: PageRenderer, viewpoint: Viewpoint, http?: IncomingMessage): Promise<Outcome> {
    const { mode } = this.#home
    if (mode === 'development' && this.#sites.project.hasChanged()) this.#sites = this.#read()
    const sites = this.#sites
    const match = sites.matcher.match(url)
    if (match === undefined) return this.#explainMiss(url)
    // Cached pages outlast a database that is away, and the first page that needs it reports that.
    const inspecting = this.#home.database.inspect()?.catch(() => undefined)
    if (inspecting !== undefined) await inspecting
    const reading = readStorageRecords(match.site)?.catch(() => undefined)
    if (reading !== undefined) await reading
    // In production, `f:cache` is in use without the page cache too.
    const catchingUp = this.#options.pageCache || mode === 'production' ? this.#changes.follow() : undefined
    if (catchingUp !== undefined) {
      await catchingUp
      // The site has read nothing yet, so those flushes need not keep its page from being stored.
      page.startedAt = page.environment.cache.now()
    }
    return runWithPage(page, () => this.#answerMatch(sites, match, { page, viewpoint, http }))
  }

  async #answerMatch({ matcher, typoScripts }: Sites, match: Match, asker: Asker): Promise<Outcome> {
    const pageOf = (visit: Visit): Promise<Outcome> =>
      respond(visit, typoScripts.get(visit.site) as SiteTypoScript)
    const visit = this.#visit(match, asker)
    const { site, language, url } = match
    if (site.configuration === undefined) return pageOf(visit)

    const forward: Forward = async (target) => {
      const other = matcher.match(target)
      return other && pageOf(this.#visit(other, asker))
    }
    const route = staticRouteOf(visit)
    if (route === undefined && !match.isInLanguage && url.pathname.replace(/\/?$/, '/') === site.base) {
      const { origin = url.origin, path } = languageBase(site, language)
      return redirect(visit, 307, origin + path + url.search)
    }
    let outcome: Outcome
    if (route !== undefined) outcome = await answerStaticRoute(route, visit, forward)
    else if (match.isInLanguage) outcome = await pageOf(visit)
    if (isAnswer(outcome)) return outcome
    return (await answerFailure({ status: outcome?.isForbidden ? 403 : 404, visit, forward })) ?? outcome
  }

  #visit({ site, language, url }: Match, { page, viewpoint, http }: Asker): Visit {
    const { pageCache = site.mode === 'production', cachedQuery = {} } = this.#options
    const { workspace = 0, now, groups } = viewpoint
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
    visit.audience.isPersonal = isLoggedIn(visit.groups) || visit.isPreview
    // A guest's answer is not the one for members, who are known by one of these.
    if (site.options.groups) visit.audience.vary.add('Cookie').add('Authorization')
    return visit
  }

  /** A project's bases name its live hosts, so its first start on a developer's machine would show only 404s. */
  #explainMiss({ hostname }: URL): undefined {
    const { first, matcher } = this.#sites
    if (first.mode !== 'development' || first.configuration === undefined) return
    const { hosts } = matcher
    if (hosts.length === 0 || hosts.includes(hostname)) return
    warnOnce(
      first,
      `No site has the host ${hostname}, only ${hosts.join(', ')}. Add a base variant to config.yaml, or give createSite() the option base: '/'.`,
    )
  }

  #read(): Sites {
    const project = readProject(this.#home, this.#options, this.#settings)
    const sites = createEnvironments(this.#home, project.sites)
    const typoScripts = project.sites.map((definition, index) => {
      const site = sites[index] as SiteEnvironment
      return [site, new SiteTypoScript(site, definition)] as const
    })
    return {
      project,
      first: sites[0] as SiteEnvironment,
      matcher: new SiteMatcher(sites),
      typoScripts: new Map(typoScripts),
    }
  }
}
