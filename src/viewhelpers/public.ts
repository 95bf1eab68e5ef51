// What `pagewright/viewhelpers` publishes. Other folders use index.ts.
export {
  type AssetHelperOptions,
  type AssetHelpers,
  asset,
  createAssetHelpers,
  registerEjs,
  registerEta,
  registerHandlebars,
  registerLiquid,
  registerNunjucks,
  registerPug,
} from './index.ts'
