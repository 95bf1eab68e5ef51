export { IndexQueue } from './index-queue.ts'
export {
  type RebuildOptions,
  type RebuildProgress,
  rebuildReferenceIndex,
} from './rebuild-reference-index.ts'
export { reindex, updateReferenceIndex } from './update-reference-index.ts'
