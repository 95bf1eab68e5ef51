export { createCacheViewHelpers } from './cache-view-helpers.ts'
