export { createAssetHooks } from './asset-hooks.ts'
export { assetViewHelpers } from './asset-view-helpers.ts'
