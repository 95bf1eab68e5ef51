import type { IncomingMessage, ServerResponse } from 'node:http'
import { inspect } from 'node:util'
import { answerThroughNode, currentExchange } from '../../../adapters/fetch/index.ts'
import { ConfigurationError, type Logger } from '../../../base/errors/index.ts'
import type { EventDispatcher } from '../../../events/index.ts'
import { Exchange } from '../../../http/index.ts'
import type { Pagewright } from '../../../pagewright.ts'
import type { User } from '../../data-handler/index.ts'
import type { RecordSyncOptions } from '../options.ts'
import { createRecordSync, RecordSync } from '../record-sync.ts'
import { internalFailure, refusalFor, send } from './answers.ts'
import { entryPointPartsOf } from './entry-point.ts'
import { type ApiResponse, HttpRequestRouterHandleByEvent, HttpResponseEvent } from './http-events.ts'
import { checkLimits, type RecordApiLimits } from './limits.ts'
import { readBody } from './read-body.ts'
import { operationsOf } from './request-operations.ts'
import { Tokens } from './tokens.ts'

type SyncSource = RecordSyncOptions | { readonly sync: RecordSync }

/** The options of `recordApi`: its own, and either those of `createRecordSync` or a finished `sync`. */
export type RecordApiOptions = SyncSource & {
  /** The user that each bearer token acts as. */
  readonly tokens: Readonly<Record<string, User>>
  readonly limits?: Partial<RecordApiLimits> | undefined
  readonly logger?: Logger | undefined
}

/** Middleware for Express and Node that answers every request below its mount. */
export interface RecordApi {
  (req: IncomingMessage, res: ServerResponse): void
  /** The same as a fetch handler. The Request's path must start with the table. */
  fetch(request: Request): Promise<Response>
  readonly sync: RecordSync
  /** The sync's events, and the two HTTP events. */
  readonly events: EventDispatcher
}

/**
 * Lets outside systems write records by their own IDs, at `/:table/:remoteId/:language?`.
 *
 * @example
 * app.use('/api', recordApi({ database, site, tokens: { [process.env.API_TOKEN]: { admin: true } } }))
 */
export function recordApi(options: RecordApiOptions): RecordApi {
  const endpoint = new Endpoint(options)
  // Without a third parameter, koa-connect takes middleware for synchronous, and Koa answers before it.
  const recordApi = (req: IncomingMessage, res: ServerResponse, _next?: unknown): void =>
    void endpoint.handle(req, res, Exchange.of(res))
  const fetch = (request: Request): Promise<Response> =>
    answerThroughNode(request, (req, res) => endpoint.handle(req, res, currentExchange()))
  return Object.assign(recordApi, { fetch, sync: endpoint.sync, events: endpoint.sync.events })
}

class Endpoint {
  readonly sync: RecordSync
  readonly #tokens: Tokens
  readonly #limits: RecordApiLimits
  readonly #logger: Logger | undefined
  /** The instances that requests came through. Which ones the app has shows only then. */
  readonly #pagewrights = new Set<Pagewright>()

  constructor(options: RecordApiOptions) {
    this.#tokens = new Tokens(options?.tokens)
    const { tokens: _, limits, ...source } = options
    this.#limits = checkLimits(limits)
    this.#logger = source.logger ?? ('pagewright' in source ? source.pagewright?.settings.logger : undefined)
    this.sync = 'sync' in source ? checkGivenSync(source) : this.#createSync(source)
  }

  /** Never rejects: Express 4 would not catch it. */
  async handle(req: IncomingMessage, res: ServerResponse, exchange: Exchange | undefined): Promise<void> {
    const pw = exchange?.pagewright
    if (pw !== undefined) this.#pagewrights.add(pw)
    const logged = (error: unknown): ApiResponse => {
      const logger = this.#logger ?? pw?.settings.logger ?? console
      logger.error(`recordApi() failed on ${req.method} ${req.url}: ${inspect(error)}`)
      return internalFailure()
    }
    try {
      const response = await this.#answer(req).catch(refusalFor).catch(logged)
      send(res, this.sync.events.dispatch(new HttpResponseEvent(response)).getResponse())
    } catch (error) {
      send(res, logged(error))
    }
  }

  async #answer(req: IncomingMessage): Promise<ApiResponse> {
    const { method = '', url = '', headers } = req
    const user = this.#tokens.authenticate(headers.authorization)
    const parts = entryPointPartsOf(url)
    const body = await readBody(req, this.#limits.bodySize)
    const event = this.sync.events.dispatch(
      new HttpRequestRouterHandleByEvent({ method, headers, body }, parts),
    )
    const results = await this.sync.run(await operationsOf(event, this.#limits.batchLength), user)
    return { status: 200, headers: {}, body: { success: true, results } }
  }

  #createSync(options: RecordSyncOptions): RecordSync {
    if (options.site || options.cache) return createRecordSync(options)
    if (options.pagewright) this.#pagewrights.add(options.pagewright)
    const flushByTags = async (tags: readonly string[]): Promise<void> => {
      for (const { cache } of this.#pagewrights) await cache.flushByTags(tags)
    }
    return createRecordSync({ ...options, cache: { flushByTags } })
  }
}

function checkGivenSync({ sync, logger: _, ...others }: { sync: RecordSync; logger?: unknown }): RecordSync {
  const ignored = Object.entries(others).filter(([, value]) => value !== undefined)
  if (sync instanceof RecordSync && ignored.length === 0) return sync
  const message =
    'Beside "tokens", "limits" and "logger", recordApi() takes either a "sync" from createRecordSync() or the options for one.'
  throw new ConfigurationError(4505, message, { options: ignored.map(([name]) => name) })
}
