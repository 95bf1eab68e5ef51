// What `pagewright/viewhelpers` publishes. Other folders use index.ts.
export { type AssetHelpers, asset, createAssetHelpers } from './asset/asset-helpers.ts'
export type { AssetHelperOptions } from './asset/split-options.ts'
export { registerEjs } from './engines/ejs.ts'
export { registerEta } from './engines/eta.ts'
export { registerHandlebars } from './engines/handlebars.ts'
export { registerLiquid } from './engines/liquid.ts'
export { registerNunjucks } from './engines/nunjucks.ts'
export { registerPug } from './engines/pug.ts'
