export { pagewright } from './plugin.ts'
export type { VitePluginOptions } from './plugin-options.ts'
/** @internal */ export { type DevServer, startDevServer } from './dev/index.ts'
