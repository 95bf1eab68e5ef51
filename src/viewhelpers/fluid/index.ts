// createFluid(options) lands here: the engine with `{ ...controlViewHelpers, ...standardViewHelpers, ...assetViewHelpers }`
// as `f:`, and the EngineHooks that `createAssetHooks({ mode })` from './asset/index.ts' returns.
export { defineViewHelper } from '../../fluid/index.ts'
export { assetViewHelpers } from './asset/index.ts'
export { standardViewHelpers } from './standard/index.ts'
