import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { ViteDevServer } from 'vite'
import { BuiltFiles, OnDemandResolver, type SourcePaths, type SourceResolver } from '../../pipeline/index.ts'
import { onRestart } from '../vite-internals.ts'
import { devPlugin } from './dev-plugin.ts'
import { DevResolver } from './dev-resolver.ts'
import type { DevSettings } from './dev-settings.ts'
import { loadVite } from './load-vite.ts'
import { serverConfig } from './server-config.ts'
import { ViteSession } from './vite-session.ts'
import { hideConfigFromNodeWatch } from './watch-mode.ts'

export interface DevServerOptions {
  readonly settings: DevSettings
  readonly paths: SourcePaths
  /** What the resolver's URLs start with. */
  readonly base: string
  /** The same as the browser sees it, below the middleware's mount path. */
  readonly viteBase: string
  /** Emits the `upgrade` events for the HMR socket. */
  readonly socketServer: Server
  /** Set if that server has a port of its own. */
  readonly socketPort: number | undefined
}

export interface DevServer {
  readonly resolver: SourceResolver
  /** The scripts and files that bypass Vite. */
  readonly files: BuiltFiles
  /** Resolves when a file can be served, or when the resolver can answer a page for the files as they are now. */
  prepare(purpose: 'page' | 'file'): Promise<void>
  /** Answers a request for `path`, which is what follows the base, query included. Without such a file, calls `next`. */
  serve(req: IncomingMessage, res: ServerResponse, path: string, next: () => void): void
  close(): Promise<void>
}

/** Starts the project's Vite in middleware mode. It listens on no port. */
export async function startDevServer(options: DevServerOptions): Promise<DevServer> {
  const { settings, paths, base, viteBase, socketServer, socketPort } = options
  const { outDir, minify, mode, logger } = settings
  const vite = await loadVite(settings.root)
  let session: ViteSession
  let restarting: Promise<void> | undefined

  function start(server: ViteDevServer): void {
    session = new ViteSession(vite, server, settings, paths)
    // Pages reload as soon as the old socket closes, which is before the new server can answer them.
    onRestart(server, (finished) => {
      restarting = finished
    })
  }

  const embedding = { settings, base: viteBase, socketServer, socketPort, viteVersion: vite.version }
  const plugin = devPlugin({ start, access: () => session.access })
  hideConfigFromNodeWatch()
  const server = await vite.createServer(serverConfig(embedding, [plugin]))
  const files = new BuiltFiles({ outDir, base, logger })
  const onDemand = new OnDemandResolver({ paths, files, mode, minify, styles: settings.styles, logger })

  return {
    resolver: new DevResolver({ paths, base, viteBase, onDemand, session: () => session }),
    files,
    async prepare(purpose) {
      await restarting
      // A tab from before a restart asks for files without having asked for a page.
      if (purpose === 'page' || session.preamble === undefined) await session.prepare()
    },
    serve(req, res, path, next) {
      req.url = viteBase + path
      server.middlewares(req, res, next)
    },
    async close() {
      await restarting
      await server.close()
    },
  }
}
