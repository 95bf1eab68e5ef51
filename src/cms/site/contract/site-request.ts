import type { IncomingMessage } from 'node:http'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Records } from '../records/records.ts'
import type { Config, Row } from './config-and-row.ts'
import type { SiteEnvironment } from './site-environment.ts'
import type { SiteLanguage } from './site-language.ts'

/** The values of `register:`. LOAD_REGISTER pushes them, and RESTORE_REGISTER pops. */
export interface Registers {
  get(name: string): unknown
  set(name: string, value: unknown): void
  /** Saves the present values. They stay readable. */
  push(): void
  /** Returns to the values that were saved last. */
  pop(): void
  all(): Row
}

/** A mount point that shows another page's subpages as its own. */
export interface Mount {
  readonly point: number
  readonly mounted: number
  /** The mounted page also takes the mount point's place. */
  readonly isOverlay: boolean
}

/** A mount point on the way to the current page. */
export interface RootlineMount extends Mount {
  /** Its index in the rootline. */
  readonly level: number
}

/** One request to the site. */
export interface SiteRequest {
  readonly site: SiteEnvironment
  /** Origin and path. The query is left out: read it through the methods below, which tell the page cache. */
  readonly url: URL
  /** A query parameter: a string, an object for `a[b]=1`, or `undefined`. */
  query(name: string): unknown
  /** All query parameters, nested as in `query`. */
  queryAll(): Row
  /** The query as it was sent, without the `?`. */
  queryString(): string
  /** @internal What route enhancers read from the path, by full names such as `tx_blog[post]`. Reading tells the cache. */
  readonly routeArguments: Readonly<Record<string, string>>
  /** A request header. Reading one outside an uncached object keeps the page out of the cache. */
  header(name: string): string | undefined
  /** The request of Node or Express. Reading it outside an uncached object keeps the page out of the cache. */
  readonly http: IncomingMessage | undefined
  /** The page, fragment or hole that is being rendered. Cache tags and lifetimes go here. */
  readonly page: PageRenderer
  /** It is set from the URL before the page is looked up. */
  readonly language: SiteLanguage
  /** In seconds since 1970. */
  readonly now: number
  /** 0 is live. */
  readonly workspace: number
  /** As `fe_group` counts them: `[0, -1]` for a guest, `[0, -2, ...ids]` after a login. */
  readonly groups: readonly number[]
  readonly typeNum: number
  readonly pageRecord: Row
  /** The site's root page comes first, and the current page last. */
  readonly rootline: readonly Row[]
  /** @internal The mount points in the rootline, the outermost first. */
  readonly mounts: readonly RootlineMount[]
  readonly setup: Config
  /** By their full names, such as `site.color`. */
  readonly constants: ReadonlyMap<string, string>
  /** The top-level `config`, with that of the PAGE object over it. */
  readonly config: Config
  readonly registers: Registers
  readonly records: Records
  /** A value that is made once for this request. */
  local<Value>(key: unknown, create: () => Value): Value
}
