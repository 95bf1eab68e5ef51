import type { ServerResponse } from 'node:http'
import { ConfigurationError } from '../base/errors/index.ts'
import type { Pagewright } from '../pagewright.ts'
import type { DevServer } from '../vite/index.ts'
import type { ExpressRequest } from './express-types.ts'
import { ViteSockets } from './vite-sockets.ts'

const DEFAULT_BASE = '/_pagewright/'

interface Running {
  readonly sockets: ViteSockets
  readonly server: Promise<DevServer>
}

/** Runs Vite from the first request, which tells the server and the mount path, until the last server closes. */
export class ViteDevelopment {
  readonly #pw: Pagewright
  readonly #base: string
  readonly #isBelowMount: boolean
  #running: Running | undefined
  #closing: Promise<void> = Promise.resolve()

  constructor(pw: Pagewright) {
    const { base, baseFollowsMount } = pw.settings
    // A CDN only has what was built.
    const isCdn = /^(?:https?:)?\/\//.test(base)
    this.#pw = pw
    this.#base = isCdn ? DEFAULT_BASE : base
    this.#isBelowMount = baseFollowsMount || isCdn
  }

  /** Answers a request for one of Vite's files and gives `true`, or makes ready for a page. */
  async handle(req: ExpressRequest, res: ServerResponse): Promise<boolean> {
    this.#running ??= this.#start(req.baseUrl)
    this.#running.sockets.attach(req)
    const server = await this.#running.server
    const url = (this.#isBelowMount ? req.url : req.originalUrl) ?? ''
    const asksForFile = url.startsWith(this.#base) && (req.method === 'GET' || req.method === 'HEAD')
    await (asksForFile ? server.serve(req, res, url.slice(this.#base.length)) : server.prepare())
    return asksForFile
  }

  /** Stops Vite. Another request would start it again. */
  close(): Promise<void> {
    const running = this.#running
    this.#running = undefined
    if (running === undefined) return this.#closing
    running.sockets.detachAll()
    this.#closing = running.server
      .then(
        (server) => server.close(),
        // The requests that waited for it have had the error.
        () => undefined,
      )
      .catch((error) => this.#pw.settings.logger.error(`Vite could not be closed. ${error}`))
    return this.#closing
  }

  #start(mountPath: string): Running {
    const viteBase = (this.#isBelowMount ? checkMountPath(mountPath) : '') + this.#base
    const sockets = new ViteSockets(viteBase, () => this.close())
    const running = { sockets, server: this.#startVite(viteBase, sockets) }
    // The next request tries again, by when the config may be mended.
    running.server.catch(() => {
      if (this.#running === running) this.close()
    })
    return running
  }

  async #startVite(viteBase: string, sockets: ViteSockets): Promise<DevServer> {
    const { settings, environment } = this.#pw
    await this.#closing
    const { startDevServer } = await import('../vite/index.ts')
    const server = await startDevServer({
      settings,
      paths: environment.paths,
      base: settings.baseFollowsMount ? this.#base : viteBase,
      viteBase,
      socketServer: sockets.relay,
    })
    this.#pw.useResolver(server.resolver)
    return server
  }
}

/** A path with parameters is the visitor's text, and Vite writes its base into code unescaped. */
function checkMountPath(path: string): string {
  if (/^(?:\/[\w.~%-]+)*$/.test(path)) return path
  const message =
    `Vite cannot run below the mount path ${JSON.stringify(path)}. ` +
    'Use only letters, digits and "-_.~" in it, or set the option "base".'
  throw new ConfigurationError(6303, message, { path })
}
