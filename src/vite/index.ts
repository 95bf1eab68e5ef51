export { pagewright } from './plugin.ts'
export type { VitePluginOptions } from './plugin-options.ts'
