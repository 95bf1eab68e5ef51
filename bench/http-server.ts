// One contestant of the HTTP benchmarks, in a process of its own: AsyncLocalStorage slows the whole process that uses
// it, and a bare framework must not pay for that.
import { readFileSync } from 'node:fs'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { AssetCollector, PagewrightOptions } from 'pagewright'
import { shareShapes } from '../src/adapters/express/share-shapes.ts'
import { registerUses, type SamplePage, spliceByHand } from './sample-page.ts'
import { sampleTemplates } from './sample-templates.ts'

/** What a server does for each request. */
export interface ServerJob extends SamplePage {
  readonly framework: Framework
  readonly setup: 'bare' | 'Maps and a splice' | 'Pagewright' | 'page cache'
  /** `rendered` runs templates. `finished` has the page's text ready. */
  readonly page: 'rendered' | 'finished'
  /** Pagewright's option of that name, on a build that was made ahead of time. */
  readonly bundle?: boolean
  /** The page with its tags. */
  readonly finished: string
}

export type Framework = keyof typeof SERVERS

const job: ServerJob = JSON.parse(readFileSync(process.argv[2] ?? '', 'utf8'))
const isBare = job.setup === 'bare' || job.setup === 'Maps and a splice'
const isCached = job.setup === 'page cache'
const options: PagewrightOptions = { root: job.root, mode: 'production', bundle: job.bundle }
const HTML = 'text/html; charset=utf-8'

const render =
  job.page === 'rendered' ? await sampleTemplates(job, isBare ? job.finished : undefined) : undefined

const urls = job.finished.match(/(?<=")\/_pagewright\/[^"]+/g) ?? []
const urlOf = (name: string, type: string): string =>
  urls.find((url) => url.includes(`/${name}-`) && url.endsWith(type)) ?? ''
const builtUses = job.uses.map(({ name }) => ({ name, css: urlOf(name, '.css'), js: urlOf(name, '.js') }))

function pageFor(assets: AssetCollector): string {
  if (render !== undefined) return render()
  if (isBare) return job.setup === 'bare' ? job.finished : spliceByHand(job.html, builtUses)
  registerUses(assets, job.uses)
  return job.html
}

const SERVERS = {
  async Express(): Promise<RequestListener> {
    const app = (await import('express')).default()
    if (isBare) {
      // The middleware does this for its own sake, and it speeds Express up too.
      app.use((req, res, next) => next(shareShapes(req, res)))
    } else {
      const { pageCache, pagewright } = await import('pagewright/express')
      app.use(pagewright(options), isCached ? pageCache() : [])
    }
    return app.get('/', (_, res) => void res.send(pageFor(res.assets)))
  },
  async Fastify(): Promise<RequestListener> {
    const app = (await import('fastify')).default()
    if (!isBare) await app.register((await import('pagewright/fastify')).pagewright, options)
    app.get('/', (_, reply) => void reply.type(HTML).send(pageFor(reply.assets)))
    await app.ready()
    return app.routing
  },
  async Koa(): Promise<RequestListener> {
    const app = new (await import('koa')).default()
    if (!isBare) app.use((await import('pagewright/koa')).pagewright(options))
    return app.use((ctx) => void Object.assign(ctx, { body: pageFor(ctx.assets) })).callback()
  },
  async Hono(): Promise<RequestListener> {
    const app = new (await import('hono')).Hono()
    if (!isBare) app.use((await import('pagewright/hono')).pagewright(options))
    app.get('/', (c) => c.html(pageFor(c.get('assets'))))
    return (await import('@hono/node-server')).getRequestListener(app.fetch)
  },
  async fetch(): Promise<RequestListener> {
    const { getRequestListener } = await import('@hono/node-server')
    const respond = (html: string): Response => new Response(html, { headers: { 'content-type': HTML } })
    if (isBare) return getRequestListener(() => respond(pageFor(undefined as never)))
    const [{ pagewright }, { getAssetCollector }] = [
      await import('pagewright/fetch'),
      await import('pagewright'),
    ]
    return getRequestListener(pagewright(() => respond(pageFor(getAssetCollector())), options))
  },
  async 'node:http'(): Promise<RequestListener> {
    const handle: RequestListener = (_, res) => res.setHeader('Content-Type', HTML).end(pageFor(res.assets))
    if (isBare) return handle
    const middleware = (await import('pagewright/node')).pagewright(options)
    return (req, res) => middleware(req, res, () => handle(req, res))
  },
}

const server = createServer(await SERVERS[job.framework]())
server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port))

process.on('disconnect', () => process.exit())
process.on('message', (question) => {
  if (question === 'heap') gc?.()
  const { user, system } = process.cpuUsage()
  process.send?.(question === 'heap' ? process.memoryUsage().heapUsed : user + system)
})
