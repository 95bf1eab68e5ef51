import { join } from 'node:path'
import koaEjs from '@koa/ejs'
import Koa from 'koa'
import compress from 'koa-compress'
import session from 'koa-session'
import { pageCache, pagewright } from 'pagewright/koa'
import supertest from 'supertest'
import { expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'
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

/** `answer` gives the body, if it has one. The page has the card unless `bare` is set. */
async function start(answer, { before, after, cache, bare } = {}) {
  const { pw, root, logged } = createInstance()
  const app = Object.assign(new Koa({ keys: ['secret'] }), { silent: true })
  koaEjs(app, { root: join(root, 'views'), viewExt: 'ejs', layout: false, cache: false })
  if (before) app.use(before(app))
  app.use(pagewright(pw))
  if (after) app.use(after(app, pw))
  if (cache) app.use(pageCache(cache))
  app.use(async (ctx) => {
    if (!bare) ctx.assets.addStyleSheet('card', 'card.css')
    const body = await answer(ctx)
    if (body !== undefined) ctx.body = body
  })
  const origin = await serve(app.callback())
  return { origin, logged, request: supertest(origin) }
}

it.each(['before', 'after'])('shares no cookie of koa-session, used %s it', async (place) => {
  let renders = 0
  const answer = (ctx) => {
    if (++renders === 1) ctx.session.user = 'Ada'
    return documentWith(`#${renders}#`)
  }
  const { request } = await start(answer, { [place]: (app) => session({ rolling: true }, app), cache: {} })
  const personal = await request.get('/').expect('set-cookie', /koa\.sess/)
  for (const _ of [1, 2])
    expect((await request.get('/').expect(200, /#2#/)).headers['set-cookie']).toBeUndefined()
  const cookies = personal.headers['set-cookie'].map((line) => line.split(';')[0]).join('; ')
  const file = await request.get(headOf(personal)[0]).set('cookie', cookies).expect(200)
  expect(file.headers['set-cookie']).toBeUndefined()
})

it.each([
  ['ctx.res', (ctx) => void Object.assign(ctx, { respond: false }).res.writeHead(201, HTML).end(DOCUMENT)],
  ['a Response', () => new Response(DOCUMENT, { status: 201, headers: HTML })],
  ['a web stream', (ctx) => Object.assign(ctx, { status: 201, type: 'html' }) && new Response(DOCUMENT).body],
  ['a Blob', (ctx) => Object.assign(ctx, { status: 201, type: 'html' }) && new Blob([DOCUMENT])],
])('fills a page in %s', async (_, answer) => {
  const { request } = await start(answer)
  expect(headOf(await request.get('/').expect(201))).toEqual(CARD)
})

it('keeps the helpers when the app assigns ctx.state', async () => {
  const after = () => (ctx, next) => Object.assign(ctx, { state: { user: 'Ada' } }) && next()
  const { request } = await start((ctx) => ctx.render('page'), { after, bare: true })
  expect(headOf(await request.get('/').expect(200))).toEqual(CARD)
})

it('fills a page once when it is used twice', async () => {
  const { request } = await start(() => DOCUMENT, { after: (_, pw) => pagewright(pw) })
  expect(headOf(await request.get('/'))).toEqual(CARD)
})

it('warns when compression stands after it', async () => {
  const { request, logged } = await start(() => DOCUMENT, { after: () => compress({ threshold: 0 }) })
  await request.get('/').expect(200, DOCUMENT)
  expect(logged).toEqual([expect.stringContaining('compressed before its tags')])
})

it('records ctx.assets into a cached fragment', async () => {
  const { request } = await start((ctx) => pageWithFragment(ctx.page, () => ctx.assets), { bare: true })
  await expectFragmentWithCard(request)
})

it.each(STARTS)('stops the source when the visitor leaves after %s', (first) =>
  expectSourceToStop(
    first,
    async (source) => (await start((ctx) => Object.assign(ctx, { type: 'html' }) && source)).origin,
  ),
)

it('lets earlier middleware change the status of a page, and look for a body, without harm', async () => {
  const app = new Koa().use(async (ctx, next) => {
    await next()
    if (!ctx.body) ctx.throw(404)
    if (ctx.path === '/') ctx.status = 410
  })
  app.use(pagewright({ root: createProject({ 'a.css': 'a{top:0}' }) })).use((ctx) => {
    ctx.assets.addStyleSheet('a', 'a.css')
    ctx.body = DOCUMENT
  })
  const origin = await serve(app.callback())
  const { head } = assetsIn(await (await fetch(origin)).text())
  expect([head.length, (await fetch(origin + head[0])).status]).toEqual([1, 200])
})
