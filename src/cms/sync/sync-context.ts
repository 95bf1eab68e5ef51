import type { Logger } from '../../base/errors/index.ts'
import type { EventDispatcher } from '../../events/index.ts'
import type { DataHandler, User } from '../data-handler/index.ts'
import type { Database } from '../database/index.ts'
import type { SiteEnvironment } from '../site/index.ts'
import type { DeferredOperations } from './deferred-operations.ts'
import type { FileStorage } from './files/file-storage.ts'
import type { RemoteIdMappingRepository } from './mappings.ts'
import type { SentRelations } from './sent-relations.ts'
import type { Transformations } from './transformations.ts'

/** What the steps of a run share. */
export interface SyncContext {
  readonly database: Database
  readonly events: EventDispatcher
  readonly logger: Logger
  readonly site: SiteEnvironment
  readonly mappings: RemoteIdMappingRepository
  readonly deferred: DeferredOperations
  readonly relations: SentRelations
  readonly transformations: Transformations
  readonly storagePid: number | string | undefined
  readonly storage: FileStorage | undefined
  dataHandler(user: User): DataHandler
}
