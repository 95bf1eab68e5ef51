import type { PagewrightOptions } from '../options.ts'
import { runWithPage } from '../page-renderer/index.ts'
import { Pagewright } from '../pagewright.ts'
import type { Call } from './call.ts'
import { Exchange } from './exchange.ts'
import { explainMissing } from './files/explain-missing.ts'
import { findBuiltFile, findLoaderFile, mayBeInBuild } from './files/find-built-file.ts'
import { builtFileSender, type FileSender } from './files/send-built-file.ts'
import { EarlyHints } from './steps/early-hints.ts'
import { ViteDevelopment } from './vite/vite-development.ts'

/** How an adapter goes on with a request. */
export interface Routes<Result> {
  /** It is for one of our files. */
  file(file: FileSender): Result
  /** It is for the app, and its page is now the current one. `isNew` is false where it meets Pagewright again. */
  page(exchange: Exchange, isNew: boolean): Result
}

/** One mounted Pagewright. An adapter hands each request to it. */
export class HttpCore {
  readonly pw: Pagewright
  readonly #vite: ViteDevelopment | undefined
  readonly #hints: EarlyHints | undefined

  constructor(options: PagewrightOptions | Pagewright | undefined) {
    this.pw = options instanceof Pagewright ? options : new Pagewright(options)
    const { vite, mode, earlyHints } = this.pw.settings
    this.#vite = vite && mode === 'development' ? new ViteDevelopment(this.pw) : undefined
    this.#hints = earlyHints ? new EarlyHints() : undefined
    // The build starts with the server.
    this.pw.ownBuild?.find()
  }

  /** Takes one of the routes: at once, unless Vite's development server or the asked file has yet to get ready. */
  receive<Result>(call: Call, routes: Routes<Result>): Result | Promise<Result> {
    const loader = findLoaderFile(call)
    if (loader !== undefined) return routes.file(builtFileSender(loader))
    if (this.#vite !== undefined) {
      return this.#vite.prepare(call).then((file) => (file ? routes.file(file) : this.#start(call, routes)))
    }
    const file = findBuiltFile(this.pw, call)
    const building = typeof file === 'object' ? undefined : this.pw.ownBuild?.pending()
    if (building !== undefined && mayBeInBuild(call)) return building.then(() => this.receive(call, routes))
    if (file === 'missing') explainMissing(this.pw, call.url)
    return file ? routes.file(builtFileSender(file)) : this.#start(call, routes)
  }

  /** Stops Vite's development server or the build, if one runs. */
  async close(): Promise<void> {
    await Promise.all([this.#vite?.close(), this.pw.ownBuild?.close()])
  }

  /** A request has one exchange, however often Pagewright is mounted. */
  #start<Result>(call: Call, routes: Routes<Result>): Result {
    const known = Exchange.of(call.anchor)
    const exchange = known?.enter(call, this.pw) ?? new Exchange(call, this.pw)
    if (this.#hints !== undefined) exchange.use(this.#hints.announce(call, exchange.page))
    return runWithPage(exchange.page, () => routes.page(exchange, known === undefined))
  }
}
