import middie from '@fastify/middie'
import { getRequestListener } from '@hono/node-server'
import fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import connect from 'koa-connect'
import mount from 'koa-mount'
import { createPagewright, getAssetCollector } from 'pagewright'
import * as forFastify from 'pagewright/fastify'
import * as forFetch from 'pagewright/fetch'
import * as forHono from 'pagewright/hono'
import * as forKoa from 'pagewright/koa'
import * as forNode from 'pagewright/node'
import { recordApi } from 'pagewright/sync'
import supertest from 'supertest'
import { describe, expect, it } from 'vitest'
import { serve } from '../support/serve.ts'
import { createTestSite } from '../support/site.ts'
import { assetsIn, parseTags } from '../support/tags.ts'

const SETUP = `page = PAGE
page.includeCSS.card = card.css
page.10 = CONTENT
page.10.table = tt_content
page.10.renderObj = TEXT
page.10.renderObj.field = header
`
const TOKEN = 'a-token-for-this-test'
const withToken = { authorization: `Bearer ${TOKEN}` }
const news = (header) => ({ data: { pid: 1, header } })

// Each gives a listener for Node's server. `pw` is absent where no pagewright() stands in front.
const MOUNTS = {
  'node:http'({ site, api, pw }) {
    const route = (req, res) => {
      if (!req.url.startsWith('/api/')) return site(req, res)
      req.url = req.url.slice('/api'.length)
      api(req, res)
    }
    const middleware = pw && forNode.pagewright(pw)
    return pw ? (req, res) => middleware(req, res, () => route(req, res)) : route
  },
  async Fastify({ site, api, pw }) {
    const app = fastify()
    if (pw) await app.register(forFastify.pagewright, pw)
    await app.register(middie)
    await app.use('/api', api).use(site).ready()
    return app.routing
  },
  Koa({ site, api, pw }) {
    const app = new Koa()
    if (pw) app.use(forKoa.pagewright(pw))
    return app
      .use(mount('/api', connect(api)))
      .use(connect(site))
      .callback()
  },
  'Hono, by mount()'({ site, api, pw }) {
    const app = pw ? new Hono().use(forHono.pagewright(pw)) : new Hono()
    return getRequestListener(app.mount('/api', api.fetch).mount('/', site.fetch).fetch)
  },
  'Hono, by all()'({ site, api, pw }) {
    const app = pw ? new Hono().use(forHono.pagewright(pw)) : new Hono()
    return getRequestListener(app.mount('/api', api.fetch).all('*', (c) => site.fetch(c.req.raw)).fetch)
  },
  fetch({ site, api, pw }) {
    const route = (request) =>
      new URL(request.url).pathname.startsWith('/api/')
        ? api.fetch(new Request(request.url.replace('/api/', '/'), request))
        : site.fetch(request)
    const handler = pw ? forFetch.pagewright(route, pw) : route
    return getRequestListener((request) => handler(request))
  },
}

async function start(mountAll, isBehind, options) {
  const made = await createTestSite({ setup: SETUP, files: { 'card.css': 'a{color:red}' }, ...options })
  const { site, database, root } = made
  const logger = { warn() {}, error: (text) => made.errors.push(text) }
  const tokens = { [TOKEN]: { admin: true } }
  const api = recordApi({ database, site, tokens, logger, limits: { bodySize: 200_000 } })
  const appOptions = { root, mode: 'production', extensions: { my_ext: 'my_ext' }, csp: 'nonce' }
  const pw = isBehind ? createPagewright(appOptions) : undefined
  const origin = await serve(await mountAll({ site, api, pw }))
  return { ...made, origin, request: supertest(origin) }
}

describe.each(Object.keys(MOUNTS))('%s', (name) => {
  describe.each([
    ['alone', false, {}],
    ['behind pagewright()', true, {}],
    ['behind a pagewright() that lacks its folders', true, { extensions: { other: 'my_ext' } }],
  ])('%s', (_, isBehind, options) => {
    it('serves a page, its assets and a storage file, and nothing else', async () => {
      const { request } = await start(MOUNTS[name], isBehind, options)
      const { text, headers } = await request.get('/').expect(200).expect('content-type', /html/)
      const { head } = assetsIn(text)
      expect(head).toEqual([expect.stringContaining('/_pagewright/card-')])
      await request.get(head[0]).expect(200, /color: ?red/)
      const { nonce } = parseTags(text).head.find(({ tag }) => tag === 'link').attributes
      expect(nonce).toBe(/'nonce-(.*?)'/.exec(headers['content-security-policy'])?.[1])
      expect(nonce !== undefined).toBe(isBehind)
      await request.head('/').expect(200)
      await request.get('/fileadmin/images/square.png').expect(200).expect('content-type', 'image/png')
      await request.get('/no/such/page').expect(404)
    })

    it('shows a write on the cached page, and refuses a wrong token and too large a body', async () => {
      const { request, origin, queries } = await start(MOUNTS[name], isBehind, options)
      const write = (body) => request.patch('/api/tt_content/news').set(withToken).send(body)
      await request.get('/').expect(200)
      queries.length = 0
      await request.get('/').expect(200)
      expect(queries).toEqual([])

      await write({ ...news('Größer'), metaData: { padding: 'x'.repeat(150_000) } }).expect(200)
      await write(news('Wrong')).set('authorization', 'Bearer wrong').expect(401)
      await write(news('x'.repeat(200_000))).expect(413)
      const body = ReadableStream.from(Array(5).fill(Buffer.alloc(50_000, ' ')))
      const inPieces = { method: 'PATCH', headers: withToken, body, duplex: 'half' }
      expect((await fetch(`${origin}/api/tt_content/news`, inPieces)).status).toBe(413)
      await request.get('/').expect(200, /Größer/)
    })
  })
})

it("gives a site that Hono mounts the app's page", async () => {
  const mountAll = ({ site, pw }) => {
    const app = new Hono().use(forHono.pagewright(pw)).use((c, next) => {
      c.var.assets.addStyleSheet('app', '/app.css')
      return next()
    })
    return getRequestListener(app.mount('/', site.fetch).fetch)
  }
  const { request } = await start(mountAll, true)
  const { text } = await request.get('/')
  expect(assetsIn(text).head).toEqual([expect.stringContaining('card-'), '/app.css'])
})

it('keeps a page that a handler fetches from the site apart from its own', async () => {
  const { site, root } = await createTestSite({ setup: SETUP, files: { 'card.css': 'a{top:0}' } })
  const handler = async () => {
    getAssetCollector().addStyleSheet('app', '/app.css')
    return Response.json(await (await site.fetch(new Request('http://localhost/'))).text())
  }
  const response = await forFetch.pagewright(handler, { root })(new Request('http://localhost/preview'))
  expect(assetsIn(await response.json()).head).toEqual([expect.stringContaining('card-')])
})

it.each([
  ['no next', undefined],
  ['a next that takes no error', (res) => () => res.writeHead(404).end()],
])("logs a site's failure and answers 500, given %s", async (_, nextFor) => {
  const { site, errors } = await createTestSite({ setup: '' })
  await supertest(await serve((req, res) => site(req, res, nextFor?.(res))))
    .get('/')
    .expect(500)
  expect(errors).toEqual([expect.stringContaining('no PAGE object')])
})

it('says so when a framework has taken the body away from the record API', async () => {
  const mountAll = async ({ api }) => {
    const app = fastify().all('/*', (request, reply) => api(request.raw, reply.hijack().raw))
    return (await app.ready()).routing
  }
  const { request, errors } = await start(mountAll, false)
  await request.patch('/tt_content/news').set(withToken).send(news('Lost')).expect(500)
  expect(errors).toEqual([expect.stringContaining('before the body parser')])
})
