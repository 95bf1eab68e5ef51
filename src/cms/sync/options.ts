import {
  absolutePath,
  CHECKED_LATER,
  checkOptionRules,
  hasMethods,
  isPath,
  OBJECT,
  type OptionRules,
  PROJECT_RULES,
  wrongOption,
} from '../../base/configuration/index.ts'
import { ConfigurationError, type Logger } from '../../base/errors/index.ts'
import type { EventDispatcher } from '../../events/index.ts'
import { SOURCES_RULE, type TypoScriptSources } from '../../languages/typoscript/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { DataHandler, type DataHandlerOptions, type User } from '../data-handler/index.ts'
import type { Database } from '../database/index.ts'
import { createSite, type LanguageOptions, type Site, type SiteEnvironment } from '../site/index.ts'
import { DeferredOperations } from './deferred-operations.ts'
import { FileStorage } from './files/file-storage.ts'
import { RemoteIdMappingRepository } from './mappings.ts'
import { isRemoteId, isUid } from './remote-id.ts'
import { SentRelations } from './sent-relations.ts'
import type { SyncContext } from './sync-context.ts'
import { Transformations } from './transformations.ts'

/** The options of `createRecordSync`. */
export interface RecordSyncOptions {
  readonly database: Database
  /** Gives the cache, events, languages, storage and stdWrap extensions. */
  readonly site?: Site | undefined
  /** Without a site: gives the cache, events, root and class overrides. */
  readonly pagewright?: Pagewright | undefined
  /** Without a site: the cache to flush. */
  readonly cache?: DataHandlerOptions['cache']
  /** Without a site: the languages, as for `createSite`. */
  readonly languages?: readonly LanguageOptions[] | undefined
  readonly events?: EventDispatcher | undefined
  /** The page for new records without a `pid`: a uid or a remote ID. */
  readonly storagePid?: number | string | undefined
  /** TypoScript with `persistence.storagePid` and `transformations.<table>.<field>`: as for a site. */
  readonly setup?: TypoScriptSources | undefined
  /** The folder of storage 1, for files. Default: the site's. With `false` or no site, files are refused. */
  readonly storage?: string | URL | false | undefined
  /** In bytes. Default: 10 MiB. */
  readonly maxFileSize?: number | undefined
  readonly logger?: Logger | undefined
}

const RULES: OptionRules<RecordSyncOptions> = {
  database: CHECKED_LATER,
  site: ['the result of createSite()', (value) => hasMethods(value, 'dataHandler')],
  pagewright: OBJECT,
  cache: ['a cache', (value) => hasMethods(value, 'flushByTags'), 'secret'],
  languages: CHECKED_LATER,
  events: ['an EventDispatcher', (value) => hasMethods(value, 'dispatch')],
  storagePid: ["a page's uid or remote ID", (value) => isUid(value) || isRemoteId(value)],
  setup: SOURCES_RULE,
  storage: ['a folder, or false', (value) => value === false || isPath(value)],
  maxFileSize: ['a number of bytes, below 2 GiB', isUid],
  logger: PROJECT_RULES.logger,
}

export function createContext(options: RecordSyncOptions): SyncContext {
  checkOptions(options)
  const { database, site, pagewright, languages, storagePid } = options
  // A site that serves nothing still knows how to read languages and run stdWrap.
  const environment = (site ?? createSite({ database, pagewright, languages })).createEnvironment()
  const { overrides, cache: ownCache, events: ownEvents } = environment.pagewright
  const { cache = ownCache, events = ownEvents, logger = environment.logger } = options
  const dataHandler = (user: User): DataHandler =>
    site?.dataHandler(user, options.events ? { events } : {}) ??
    overrides.makeInstance(DataHandler, database, {
      user,
      cache,
      events,
      logger,
      languages: environment.languages,
    })
  return {
    database,
    events,
    logger,
    storagePid,
    dataHandler,
    site: environment,
    mappings: new RemoteIdMappingRepository(database),
    deferred: new DeferredOperations(database),
    relations: new SentRelations(database),
    transformations: new Transformations(environment, options.setup),
    storage: storageOf(options, environment),
  }
}

function storageOf(options: RecordSyncOptions, environment: SiteEnvironment): FileStorage | undefined {
  const { storages = { 1: 'fileadmin' } } = environment.options
  const { storage = options.site && storages[1], maxFileSize = 10 * 2 ** 20 } = options
  return storage ? new FileStorage(absolutePath(environment.root, storage), maxFileSize) : undefined
}

function checkOptions(options: RecordSyncOptions): void {
  checkOptionRules('createRecordSync()', options, RULES)
  if (!hasMethods(options.database, 'transaction')) {
    throw wrongOption(
      'createRecordSync()',
      'database',
      'the result of createDatabase()',
      options.database,
      'secret',
    )
  }
  for (const option of ['cache', 'languages'] as const) {
    if (!options.site || !options[option]) continue
    const message = `The option "${option}" of record sync comes from the site. Leave it out.`
    throw new ConfigurationError(4230, message, { option })
  }
}
