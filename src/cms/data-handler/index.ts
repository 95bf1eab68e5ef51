export { checkUser } from './check-options.ts'
export { DataHandler } from './data-handler.ts'
export { DataHandlerError, type DataHandlerErrorReason } from './data-handler-error.ts'
export {
  AfterDatabaseOperationsEvent,
  AfterRecordOperationEvent,
  BeforeRecordOperationEvent,
  ModifyRecordBeforeInsertEvent,
} from './events.ts'
export { type FlexSettings, readFlexSettings } from './flex-form/read-flex-form.ts'
export { inBatches } from './records/batches.ts'
export { findChoices } from './records/choices.ts'
export { isId } from './records/ids.ts'
/** @internal */
export { readAhead } from './records/lookups.ts'
/** @internal */
export { readLinks } from './records/read-links.ts'
export * from './reference-index/index.ts'
export { cacheTagsOf, pageCacheTag, recordCacheTag } from './run/cache-tags.ts'
export type { Change } from './run/change.ts'
export type { RecordStatus } from './run/listeners.ts'
/** @internal */
export { trimHistory } from './trim-history.ts'
export type * from './types.ts'
export { overlayWorkspace, selectInWorkspace } from './workspaces/overlay-workspace.ts'
