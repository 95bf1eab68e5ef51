import type { IncomingMessage } from 'node:http'
import {
  BOOLEAN,
  CHECKED_LATER,
  checkOptionRules,
  FUNCTION,
  isObject,
  isPath,
  OBJECT,
  type OptionRules,
  PROJECT_RULES,
  wrongOption,
} from '../../../base/configuration/index.ts'
import type { FluidOptions } from '../../../languages/fluid/index.ts'
import { SOURCES_RULE, type TypoScriptSources } from '../../../languages/typoscript/index.ts'
import type { PagewrightOptions } from '../../../options.ts'
import type { Pagewright } from '../../../pagewright.ts'
import { Database } from '../../database/index.ts'
import type { PartOptions, SiteLanguage, UserFunction } from '../contract/index.ts'
import type { CachedQuery } from '../request/index.ts'
import { checkLanguages, type LanguageOptions } from './languages.ts'
import type { Additions } from './registries.ts'

/** A TypoScript file, the text itself, or a list of them. */
export type TypoScriptInput = TypoScriptSources

/** The options of `createSite`. Only `database` is required. They win over what `config/sites` says. */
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
  /** Adds the set `typo3/fluid-styled-content`, which renders TYPO3's content types. */
  readonly defaultContent?: boolean | undefined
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
  /** Absent for the machine's. */
  readonly timeZone: string | undefined
}

const RULES: OptionRules<SiteOptions> = {
  ...PROJECT_RULES,
  database: CHECKED_LATER,
  pagewright: ['a Pagewright, or its options', isObject],
  setup: SOURCES_RULE,
  constants: SOURCES_RULE,
  base: [
    "a path such as '/shop/', or a URL",
    (value) =>
      typeof value === 'string' &&
      /^(\/(?!\/)|https?:\/\/)/.test(value) &&
      URL.canParse(value, 'http://localhost'),
  ],
  rootPageId: ["a page's uid", (value) => Number.isInteger(value) && Number(value) >= 1],
  languages: CHECKED_LATER,
  timeZone: CHECKED_LATER,
  fluid: OBJECT,
  storages: ['an object of folders by uid', (value) => isObject(value) && Object.values(value).every(isPath)],
  settings: OBJECT,
  features: OBJECT,
  defaultContent: BOOLEAN,
  websiteTitle: ['text', (value) => typeof value === 'string'],
  userFunctions: OBJECT,
  contentObjects: CHECKED_LATER,
  stdWrap: CHECKED_LATER,
  legacyStdWrap: BOOLEAN,
  dataProcessors: CHECKED_LATER,
  pageCache: BOOLEAN,
  cachedQuery: OBJECT,
  groups: FUNCTION,
}

export function checkSiteOptions(options: SiteOptions): SiteSettings {
  checkOptionRules('createSite()', options, RULES)
  const { database, base = '/', rootPageId = 1, cachedQuery = {}, userFunctions = {} } = options
  if (!(database instanceof Database)) {
    throw wrongOption('createSite()', 'database', 'the result of createDatabase()', database, 'secret')
  }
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

function checkTimeZone(timeZone: string | undefined): string | undefined {
  try {
    if (timeZone !== undefined) new Intl.DateTimeFormat('en', { timeZone })
    return timeZone
  } catch {
    throw invalid('timeZone', "a name such as 'Europe/Berlin'", timeZone)
  }
}

function invalid(option: string, expected: string, value: unknown): Error {
  return wrongOption('createSite()', option, expected, value)
}
