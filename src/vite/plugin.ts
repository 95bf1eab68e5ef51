import type { Plugin } from 'vite'
import { buildHooks } from './build/build-hooks.ts'
import { checkPluginOptions, type VitePluginOptions } from './plugin-options.ts'

/**
 * Makes every source that the templates name an entry of `vite build`.
 *
 * @example
 * export default defineConfig({ plugins: [pagewright({ templates: ['views/**'] })] })
 */
export function pagewright(options: VitePluginOptions = {}): Plugin {
  checkPluginOptions(options)
  return { name: 'pagewright', api: { options }, ...buildHooks(options) }
}
