import type { Plugin } from 'vite'
import { checkOptionRules } from '../base/configuration/index.ts'
import { buildHooks } from './build/build-hooks.ts'
import { PLUGIN_RULES, type VitePluginOptions } from './plugin-options.ts'

/**
 * Makes every source that the templates name an entry of `vite build`.
 *
 * @example
 * export default defineConfig({ plugins: [pagewright({ templates: ['views/**'] })] })
 */
export function pagewright(options: VitePluginOptions = {}): Plugin {
  checkOptionRules("Pagewright's Vite plugin", options, PLUGIN_RULES)
  return { name: 'pagewright', api: { options }, ...buildHooks(options) }
}
