import { existsSync } from 'node:fs'
import type { Server } from 'node:http'
import { dirname, join, resolve } from 'node:path'
import { convertPathToPattern } from 'tinyglobby'
import type { InlineConfig, Plugin, UserConfig } from 'vite'
import { ConfigurationError } from '../../base/errors/index.ts'
import type { DevSettings } from './dev-settings.ts'

const CONFIG_FILES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((type) => `vite.config.${type}`)

export interface Embedding {
  readonly settings: DevSettings
  /** The whole path that the browser sees Vite under. */
  readonly base: string
  /** Emits the `upgrade` events for the HMR socket. */
  readonly socketServer: Server
  readonly socketPort: number | undefined
  readonly viteVersion: string
}

/** The user's config, with what has to be different when Vite lives inside an app. */
export function serverConfig(embedding: Embedding, plugins: readonly Plugin[]): InlineConfig {
  const { root } = embedding.settings
  const configFile = findConfigFile(embedding.settings)
  const chooseRoot: Plugin = {
    name: 'pagewright:root',
    config: {
      order: 'pre',
      handler(config) {
        // Vite would start at the working directory, which an app can be run from anywhere.
        config.root = config.root && configFile ? resolve(dirname(configFile), config.root) : root
      },
    },
  }
  const embed: Plugin = {
    name: 'pagewright:embed',
    config: { order: 'post', handler: (config) => overrule(config, embedding) },
  }
  return {
    configFile,
    base: embedding.base,
    appType: 'custom',
    clearScreen: false,
    server: { middlewareMode: true },
    plugins: [chooseRoot, embed, ...plugins],
  }
}

function findConfigFile({ root, vite }: DevSettings): string | false {
  const given = vite?.configFile
  if (given === undefined) return CONFIG_FILES.map((name) => join(root, name)).find(existsSync) ?? false
  if (existsSync(given)) return given
  const message = `The option "vite.configFile" names no file: ${given}`
  throw new ConfigurationError(6302, message, { option: 'vite.configFile', file: given })
}

/** Changes the config in place, since what a hook returns is merged with the user's values and cannot remove any. */
function overrule(
  config: UserConfig,
  { settings, base, socketServer, socketPort, viteVersion }: Embedding,
): void {
  const { hmr, ws, fs, watch, origin: _, ...rest } = config.server ?? {}
  const given = { ...(typeof hmr === 'object' && hmr), ...ws }
  // A proxy in front of the app may need `clientPort` and `protocol`. The address is the app's.
  const socket = {
    server: socketServer,
    clientPort: given.clientPort ?? socketPort,
    protocol: given.protocol,
  }
  const { overlay } = given
  const ignored = [watch?.ignored ?? [], `${convertPathToPattern(settings.outDir)}/**`].flat()
  config.base = base
  config.server = {
    ...rest,
    fs: { ...fs, strict: true, allow: [] },
    watch: watch === null ? null : { ...watch, ignored },
    // Vite 7 has the socket's options in `hmr`. With `hmr: false` it would open a port of its own.
    ...(viteVersion.startsWith('7.')
      ? { hmr: { ...socket, overlay }, ws }
      : { hmr: hmr !== false && { overlay }, ws: ws !== false && socket }),
  } as UserConfig['server']
}
