export { collectFiles } from './collect-files.ts'
export { dependOnFile } from './depend-on-file.ts'
export { extensionKeyOf } from './extension-key.ts'
export { dataProcessors } from './files-processor.ts'
export { findInSite } from './find-in-site.ts'
export { readTextFile } from './read-text-file.ts'
export { fileOf, withCurrentFile } from './records/file-of.ts'
export { filesOf } from './records/file-repository.ts'
export { videoIdAt } from './records/online-media.ts'
export { extensionOf, IMAGE_TYPES, SiteFile } from './records/site-file.ts'
export { viewHelpers } from './resource-view-helper.ts'
export {
  type Location,
  locate,
  originalNameOf,
  PROCESSED_FOLDER,
  publicFoldersOf,
  realPathAt,
  spelledAsOnDisk,
  urlAt,
} from './storage/public-folders.ts'
export { publicUrlOf } from './storage/public-url.ts'
export { locateUrl, serveSiteFile } from './storage/serve-site-file.ts'
export { allStoragesOf, readStorageRecords } from './storage/storage-records.ts'
export { type Storage, storagesOf } from './storage/storages.ts'
