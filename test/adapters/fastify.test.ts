import { once } from 'node:events'
import { connect } from 'node:http2'
import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { text as readText } from 'node:stream/consumers'
import cookie from '@fastify/cookie'
import etag from '@fastify/etag'
import session from '@fastify/session'
import view from '@fastify/view'
import ejs from 'ejs'
import fastify from 'fastify'
import { pageCache, pagewright } from 'pagewright/fastify'
import { renderToPipeableStream } from 'react-dom/server'
import supertest from 'supertest'
import { expect, it, onTestFinished } from 'vitest'
import { DOCUMENT } from '../support/tags.ts'
import { expectLateCard, suspendedPage } from './react-page.ts'
import {
  CARD,
  createInstance,
  documentWith,
  expectFragmentWithCard,
  expectSourceToStop,
  headOf,
  pageWithFragment,
  STARTS,
} from './start.ts'

const HTML = { 'content-type': 'text/html' }

/** `answer` handles `/`, whose page has the card unless `bare` is set. */
async function start(answer, { before, after, route = {}, server, bare } = {}) {
  const { pw, root, logged } = createInstance({
    files: { 'views/user.ejs': "<% asset.css('card.css') %><p><%= user %>" },
  })
  const app = fastify({ forceCloseConnections: true, ...server })
  await before?.(app)
  await app.register(pagewright, pw)
  await app.register(view, { engine: { ejs }, root: join(root, 'views') })
  await after?.(app, pw)
  app.get('/', route, (request, reply) => {
    if (!bare) reply.assets.addStyleSheet('card', 'card.css')
    return answer(reply, request)
  })
  const origin = await app.listen({ port: 0, host: '127.0.0.1' })
  onTestFinished(() => app.close())
  return { app, origin, logged, request: supertest(origin) }
}

const sendPage = (reply) => reply.type('text/html').send(DOCUMENT)

it.each(['before', 'after'])('shares no cookie of @fastify/session, registered %s it', async (place) => {
  let renders = 0
  const answer = (reply, request) => {
    if (++renders === 1) request.session.user = 'Ada'
    return reply.type('text/html').send(documentWith(`#${renders}#`))
  }
  const options = { secret: 's'.repeat(32), saveUninitialized: false, cookie: { secure: false } }
  const { request } = await start(answer, {
    [place]: (app) => app.register(cookie).register(session, options),
    route: { preHandler: pageCache() },
  })
  const personal = await request.get('/').expect('set-cookie', /sessionId/)
  for (const _ of [1, 2])
    expect((await request.get('/').expect(200, /#2#/)).headers['set-cookie']).toBeUndefined()
  const file = await request
    .get(headOf(personal)[0])
    .set('cookie', personal.headers['set-cookie'])
    .expect(200)
  expect(file.headers['set-cookie']).toBeUndefined()
})

it.each(['before', 'after'])('has an ETag of the filled page with @fastify/etag %s it', async (place) => {
  let url = '/one.css'
  const answer = (reply) => {
    reply.assets.addStyleSheet('more', url)
    return sendPage(reply)
  }
  const { request } = await start(answer, { [place]: (app) => app.register(etag) })
  const { headers } = await request.get('/')
  await request.get('/').set('if-none-match', headers.etag).expect(304)
  url = '/two.css'
  await request
    .get('/')
    .set('if-none-match', headers.etag)
    .expect(200, /two\.css/)
})

it.each([
  ['reply.raw', (reply) => void reply.hijack().raw.writeHead(201, HTML).end(DOCUMENT)],
  ['a Response', () => new Response(DOCUMENT, { status: 201, headers: HTML })],
  ['a web stream', (reply) => reply.code(201).headers(HTML).send(new Response(DOCUMENT).body)],
])('fills a page in %s', async (_, answer) => {
  const { request } = await start(answer)
  expect(headOf(await request.get('/').expect(201))).toEqual(CARD)
})

it('leaves other Responses as they are', async () => {
  const headers = [
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ]
  const { request } = await start(() => Response.json({ a: 1 }, { status: 201, headers }))
  expect((await request.get('/').expect(201, { a: 1 })).headers['set-cookie']).toEqual(['a=1', 'b=2'])
})

it('keeps the helpers when the app assigns reply.locals', async () => {
  const after = (app) =>
    app.addHook('preHandler', async (_, reply) => void Object.assign(reply, { locals: { user: 'Ada' } }))
  const { request } = await start((reply) => reply.view('user.ejs'), { after, bare: true })
  expect(headOf(await request.get('/').expect(200, /Ada/))).toEqual(CARD)
})

it("does not share one request's helpers through a reply.locals that all get", async () => {
  const shared = { user: 'Ada' }
  const after = (app) =>
    app.addHook('preHandler', async (_, reply) => void Object.assign(reply, { locals: shared }))
  const { request } = await start((reply) => reply.view('user.ejs'), { after, bare: true })
  for (const _ of [1, 2]) expect(headOf(await request.get('/'))).toEqual(CARD)
})

it('fills a page once when it is registered twice', async () => {
  const { request } = await start(sendPage, { after: (app, pw) => app.register(pagewright, pw) })
  expect(headOf(await request.get('/'))).toEqual(CARD)
})

it('serves a page, a cached page and a file to app.inject()', async () => {
  let renders = 0
  const { app } = await start((reply) => ++renders && sendPage(reply), { route: { preHandler: pageCache() } })
  const { body } = await app.inject('/')
  expect(headOf({ text: body })).toEqual(CARD)
  expect([(await app.inject('/')).body, renders]).toEqual([body, 1])
  const file = await app.inject(headOf({ text: body })[0])
  expect([file.body, file.headers['cache-control']]).toEqual([
    expect.stringContaining('color:red'),
    expect.stringContaining('immutable'),
  ])
})

it.each([
  ['text', () => DOCUMENT],
  ['a stream', () => Readable.from([DOCUMENT])],
])('serves %s, the cached page and a file over HTTP/2', async (_, body) => {
  let renders = 0
  const answer = (reply) => ++renders && reply.type('text/html').send(body())
  const { origin } = await start(answer, { server: { http2: true }, route: { preHandler: pageCache() } })
  const client = connect(origin)
  onTestFinished(() => client.destroy())
  const get = async (path) => {
    const stream = client.request({ ':path': path })
    const [headers] = await once(stream, 'response')
    return { headers, text: await readText(stream) }
  }
  const page = await get('/')
  expect(headOf(page)).toEqual(CARD)
  expect([(await get('/')).text, renders]).toEqual([page.text, 1])
  expect(await get(headOf(page)[0])).toMatchObject({
    headers: { ':status': 200, 'cache-control': expect.stringContaining('immutable') },
    text: expect.stringContaining('color:red'),
  })
})

it("streams React's renderToPipeableStream", async () => {
  const { element, release } = suspendedPage()
  const answer = (reply) => {
    const { pipe } = renderToPipeableStream(element, {
      onShellReady: () => reply.type('text/html').send(pipe(new PassThrough())),
    })
    return reply
  }
  await expectLateCard(await fetch((await start(answer, { bare: true })).origin), release)
})

it('records reply.assets into a cached fragment', async () => {
  const answer = async (reply) =>
    reply.type('text/html').send(await pageWithFragment(reply.page, () => reply.assets))
  await expectFragmentWithCard((await start(answer, { bare: true })).request)
})

it.each(STARTS)('stops the source when the visitor leaves after %s', (first) =>
  expectSourceToStop(
    first,
    async (source) => (await start((reply) => reply.type('text/html').send(source))).origin,
  ),
)
