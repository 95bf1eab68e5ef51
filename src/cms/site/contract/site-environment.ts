import type { Mode } from '../../../base/configuration/index.ts'
import type { Logger } from '../../../base/errors/index.ts'
import type { Cache } from '../../../cache/index.ts'
import type { Fluid } from '../../../languages/fluid/index.ts'
import type { Pagewright } from '../../../pagewright.ts'
import type { SourcePaths } from '../../../pipeline/index.ts'
import type { Database } from '../../database/index.ts'
import type { Registries, UserFunction } from './extension-points.ts'
import type { SiteLanguage } from './site-language.ts'

/** Options that single parts of the site read. */
export interface PartOptions {
  /**
   * Folders by storage uid. One directly in `root` is served under its own name, any other as `fileadmin` (storage 1)
   * or `fileadmin-<uid>`. Default: `{ 1: 'fileadmin' }`.
   */
  readonly storages?: Readonly<Record<number, string | URL>> | undefined
  /** Values for `site:` in getText, and `site()` in conditions. */
  readonly settings?: Readonly<Record<string, unknown>> | undefined
  readonly websiteTitle?: string | undefined
  /** Flags for `feature()` in conditions and for `f:feature`. */
  readonly features?: Readonly<Record<string, boolean>> | undefined
  /** @internal Present where visitors can log in. */
  readonly groups?: unknown
}

/** What a folder in `config/sites` says about its site. */
export interface SiteConfiguration {
  /** The folder's name. */
  readonly identifier: string
  /** An absolute path. */
  readonly folder: string
  /** `config.yaml` with its imports and placeholders resolved. Its `settings` are the ones in force, nested. */
  readonly values: Readonly<Record<string, unknown>>
  /** In the order in which they load. */
  readonly sets: readonly { readonly name: string; readonly folder: string }[]
}

/** What all requests of a site share. */
export interface SiteEnvironment {
  readonly pagewright: Pagewright
  readonly database: Database
  /** An absolute path. */
  readonly root: string
  /** Absolute folders by key, for `EXT:` paths. */
  readonly extensions: Readonly<Record<string, string>>
  /** @internal */
  readonly paths: SourcePaths
  readonly cache: Cache
  readonly logger: Logger
  readonly mode: Mode
  /** The default language is the first. */
  readonly languages: readonly SiteLanguage[]
  /** @internal Disabled ones too. */
  readonly allLanguages: readonly SiteLanguage[]
  /** The path that all URLs start with. It has both slashes: `/` or `/shop/`. The origin is in `request.url`. */
  readonly base: string
  readonly rootPageId: number
  readonly timeZone: string
  readonly fluid: Fluid
  /** @internal Present if the site's base names a host. */
  readonly origin: string | undefined
  /** @internal Absent for a site that is made from options alone. */
  readonly configuration: SiteConfiguration | undefined
  /** @internal All sites of the project, this one too. */
  readonly sites: readonly SiteEnvironment[]
  /** @internal */
  readonly registries: Registries
  /** @internal */
  readonly userFunctions: ReadonlyMap<string, UserFunction>
  /** @internal */
  readonly options: PartOptions & {
    readonly fluid?: object | undefined
    readonly timeZone?: string | undefined
  }
  /** @internal A value that is made once for the site. It must not grow without bound. */
  shared<Value>(key: unknown, create: () => Value): Value
}
