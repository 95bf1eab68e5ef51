export { PAGE_TYPE } from './page-types.ts'
export { type FindOptions, type GetOptions, Records, type RecordsContext } from './records.ts'
export { preloadReferences } from './references.ts'
export { isUid, uidsIn } from './uids.ts'
