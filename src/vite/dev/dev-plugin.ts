import type { Plugin, UserConfig, ViteDevServer } from 'vite'
import { adaptStylesheets } from '../styles/adapt-stylesheets.ts'
import { acceptUpdatesIfLinked, CLIENT_CODE, CLIENT_URL } from '../vite-internals.ts'
import type { FileAccess } from './file-access.ts'

export interface DevPluginHooks {
  /** Called at each start and restart, before Vite transforms anything. */
  start(server: ViteDevServer): void
  access(): FileAccess
}

/** The hooks that the middleware needs inside Vite, whether or not the user's config has our plugin. */
export function devPlugin({ start, access }: DevPluginHooks): Plugin {
  let userConfig: UserConfig
  return {
    name: 'pagewright:development',
    enforce: 'pre',
    applyToEnvironment: ({ name }) => name === 'client',
    config: {
      order: 'post',
      handler(config) {
        userConfig = config
      },
    },
    configResolved: (config) => adaptStylesheets(config, userConfig),
    configureServer: start,
    resolveId(source, _importer, { isEntry }) {
      // Vite 8 takes index.html for an entry and would serve it. Here it can only be a template.
      if (isEntry && source === 'index.html') return { id: source, external: true }
      return source === CLIENT_URL ? source : undefined
    },
    load: {
      order: 'pre',
      handler(id) {
        if (id === CLIENT_URL) return CLIENT_CODE
        access().refuseUnlisted(id)
        return undefined
      },
    },
    transform: {
      order: 'post',
      handler(code, id) {
        access().allowMentioned(code)
        if (this.environment.mode === 'dev') acceptUpdatesIfLinked(this.environment, id)
      },
    },
  }
}
