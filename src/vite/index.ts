export { pagewright } from './plugin.ts'
export type { VitePluginOptions } from './plugin-options.ts'

type Development = typeof import('./dev/index.ts')

export type DevServer = Awaited<ReturnType<Development['startDevServer']>>

/** Loads the development server only now, so that `vite build` does not wait for its code. */
export const startDevServer: Development['startDevServer'] = async (options) =>
  (await import('./dev/index.ts')).startDevServer(options)
