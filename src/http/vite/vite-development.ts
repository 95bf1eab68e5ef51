import { ConfigurationError } from '../../base/errors/index.ts'
import { DEFAULT_BASE } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'
import { unusedBuildHint } from '../../pipeline/index.ts'
import type { DevServer } from '../../vite/index.ts'
import { type Call, pathOf } from '../call.ts'
import { explainMissing } from '../files/explain-missing.ts'
import { builtFileSender, type FileSender } from '../files/send-built-file.ts'
import { ViteSockets } from './vite-sockets.ts'

interface Running {
  readonly sockets: ViteSockets
  readonly server: Promise<DevServer>
}

/** Runs Vite from the first request, which tells the server and the mount path, until the last server closes. */
export class ViteDevelopment {
  readonly #pw: Pagewright
  readonly #base: string
  readonly #isBelowMount: boolean
  /** A proxy may strip what stands before our own folder's name. */
  readonly #mayBeStripped: boolean
  #running: Running | undefined
  #closing: Promise<void> = Promise.resolve()

  constructor(pw: Pagewright) {
    const { base, baseFollowsMount } = pw.settings
    // A CDN only has what was built.
    const isCdn = /^(?:https?:)?\/\//.test(base)
    this.#pw = pw
    this.#base = isCdn ? DEFAULT_BASE : base
    this.#isBelowMount = baseFollowsMount || isCdn
    this.#mayBeStripped = !this.#isBelowMount && base.endsWith(DEFAULT_BASE)
  }

  /** Gives the answer to a request for one of Vite's files, or makes ready for a page. */
  async prepare(call: Call): Promise<FileSender | undefined> {
    this.#running ??= this.#start(call)
    this.#running.sockets.attach(call.req)
    const server = await this.#running.server
    const path =
      call.req.method === 'GET' || call.req.method === 'HEAD' ? this.#pathBelowBase(call) : undefined
    await server.prepare(path === undefined ? 'page' : 'file')
    if (path === undefined) return undefined
    const send: FileSender['send'] = (req, res) =>
      server.serve(req, res, path, () => {
        const file = server.files.find(pathOf(path))
        if (file === undefined) explainMissing(this.#pw, call.url)
        builtFileSender(file ?? 'missing').send(req, res)
      })
    return { isHashed: false, send }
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

  #pathBelowBase({ url, innerUrl, mountPath }: Call): string | undefined {
    const after = (base: string, text: string): string | undefined =>
      text.startsWith(base) ? text.slice(base.length) : undefined
    if (!this.#isBelowMount) {
      return after(this.#base, url) ?? (this.#mayBeStripped ? after(DEFAULT_BASE, innerUrl) : undefined)
    }
    const inMountPath = mountPath.indexOf(this.#base)
    return after(this.#base, inMountPath === -1 ? innerUrl : url.slice(inMountPath))
  }

  #start({ req, mountPath }: Call): Running {
    // A wildcard takes the path of the file into the mount path.
    const [prefix = ''] = `${mountPath}/`.split(this.#base, 1)
    const viteBase = (this.#isBelowMount ? checkMountPath(prefix.replace(/\/$/, '')) : '') + this.#base
    const sockets = new ViteSockets([viteBase, ...(this.#mayBeStripped ? [DEFAULT_BASE] : [])], () =>
      this.close(),
    )
    const running = { sockets, server: this.#startVite(viteBase, sockets, req) }
    // The next request tries again, by when the config may be mended.
    running.server.catch(() => {
      if (this.#running === running) this.close()
      // A deployed app lacks the plugins that its vite.config imports.
      const hint = unusedBuildHint(this.#pw.settings)
      if (hint) this.#pw.settings.logger.warn(`Vite could not start. ${hint}`)
    })
    return running
  }

  async #startVite(viteBase: string, sockets: ViteSockets, req: Call['req']): Promise<DevServer> {
    const { settings, environment } = this.#pw
    await this.#closing
    const { startDevServer } = await import('../../vite/index.ts')
    const server = await startDevServer({
      settings,
      paths: environment.paths,
      base: settings.baseFollowsMount ? this.#base : viteBase,
      viteBase,
      socketServer: sockets.relay,
      socketPort: await sockets.openOwnPort(req),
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
