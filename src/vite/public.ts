// What `pagewright/vite` publishes. Other folders use index.ts.
export { pagewright, type VitePluginOptions } from './index.ts'
