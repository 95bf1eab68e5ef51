import type { IncomingMessage } from 'node:http'
import { inspect } from 'node:util'
import { Database } from '../../database/index.ts'
import { ConfigurationError, rejectUnknownOptions } from '../../errors/index.ts'
import type { FluidOptions } from '../../fluid/index.ts'
import type { PagewrightOptions } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'
import type { PartOptions, SiteLanguage, UserFunction } from '../contract/index.ts'
import type { CachedQuery } from '../request/index.ts'
import { checkLanguages, type LanguageOptions } from './languages.ts'
import type { Additions } from './registries.ts'

/** A TypoScript file, or the text itself. */
export type TypoScriptInput = string | { readonly text: string }

/** The options of `createSite`. Only `database` is required. */
export interface SiteOptions
  extends PartOptions,
    Additions,
    Pick<PagewrightOptions, 'root' | 'extensions' | 'mode' | 'logger'> {
  readonly database: Database
  /** An instance, or the options for one. Default: that of a `pagewright()` in front of the site, or else a new one. */
  readonly pagewright?: Pagewright | PagewrightOptions | undefined
  /** Default: `setup.typoscript` in `root`, `typoscript/` or `Configuration/TypoScript/`. */
  readonly setup?: TypoScriptInput | undefined
  /** Default: `constants.typoscript` in one of the same folders, if there is one. */
  readonly constants?: TypoScriptInput | undefined
  /** The path that all URLs start with, or a whole URL, which fixes the host too. Default: `/`. */
  readonly base?: string | undefined
  /** Default: 1. */
  readonly rootPageId?: number | undefined
  /** Default: English. */
  readonly languages?: readonly LanguageOptions[] | undefined
  /** Default: the machine's. */
  readonly timeZone?: string | undefined
  /** Components, ViewHelpers and root paths for the site's Fluid engine. */
  readonly fluid?: Omit<FluidOptions, 'root' | 'extensions' | 'mode'> | undefined
  /** What `userFunc` and its kin can name. */
  readonly userFunctions?: Readonly<Record<string, UserFunction>> | undefined
  /** Whether pages and `cache` properties are cached. Default: in production. */
  readonly pageCache?: boolean | undefined
  /** The query values for which pages are cached: `{ page: 50, sort: ['up', 'down'] }`. */
  readonly cachedQuery?: CachedQuery | undefined
  /** The ids of a logged-in visitor's groups, or `undefined` for a guest. */
  groups?(req: IncomingMessage): readonly number[] | undefined | Promise<readonly number[] | undefined>
}

/** What needs checking or working out before the first request. */
export interface SiteSettings {
  /** Present if `base` names a host. */
  readonly origin: string | undefined
  readonly base: string
  readonly rootPageId: number
  readonly languages: readonly SiteLanguage[]
  readonly timeZone: string
}

const OPTIONS = `
  root database pagewright extensions mode logger setup constants base rootPageId languages timeZone fluid storages
  settings websiteTitle userFunctions contentObjects stdWrap legacyStdWrap dataProcessors pageCache
  cachedQuery groups`
  .trim()
  .split(/\s+/)

export function checkSiteOptions(options: SiteOptions): SiteSettings {
  rejectUnknownOptions('createSite()', options ?? {}, OPTIONS)
  if (!(options?.database instanceof Database))
    throw invalid('database', 'the result of createDatabase()', options?.database)
  const { base = '/', rootPageId = 1, groups, cachedQuery = {}, userFunctions = {} } = options
  if (!Number.isInteger(rootPageId) || rootPageId < 1) throw invalid('rootPageId', "a page's uid", rootPageId)
  if (
    typeof base !== 'string' ||
    !/^(\/(?!\/)|https?:\/\/)/.test(base) ||
    !URL.canParse(base, 'http://localhost')
  ) {
    throw invalid('base', "a path such as '/shop/', or a URL", base)
  }
  if (groups !== undefined && typeof groups !== 'function') throw invalid('groups', 'a function', groups)
  for (const [name, userFunction] of Object.entries(userFunctions)) {
    if (typeof userFunction !== 'function') throw invalid(`userFunctions.${name}`, 'a function', userFunction)
  }
  for (const [name, allowed] of Object.entries(cachedQuery)) {
    const isList = Array.isArray(allowed) && allowed.every((value) => typeof value === 'string')
    if (!isList && !Number.isInteger(allowed)) {
      throw invalid(`cachedQuery.${name}`, 'a list of strings, or the highest number', allowed)
    }
  }
  const url = new URL(base, 'http://localhost')
  return {
    origin: base.startsWith('/') ? undefined : url.origin,
    base: url.pathname.replace(/\/?$/, '/'),
    rootPageId,
    languages: checkLanguages(options.languages),
    timeZone: checkTimeZone(options.timeZone),
  }
}

function checkTimeZone(timeZone: string | undefined): string {
  try {
    const known = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone
    return timeZone ?? known
  } catch {
    throw invalid('timeZone', "a name such as 'Europe/Berlin'", timeZone)
  }
}

function invalid(option: string, expected: string, value: unknown): Error {
  const message = `The option "${option}" of createSite() must be ${expected}, not ${inspect(value, { depth: 0 })}.`
  return new ConfigurationError(5120, message, { option })
}
