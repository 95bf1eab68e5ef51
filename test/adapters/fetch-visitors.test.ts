import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { getAssetCollector } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/fetch'
import * as forHono from 'pagewright/hono'
import { describe, expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn } from '../support/tags.ts'
import { documentWith } from './start.ts'

const html = (text, headers) =>
  new Response(documentWith(text), { headers: { 'content-type': 'text/html', ...headers } })
const textOf = async (url, headers) => (await fetch(url, { headers })).text()
const options = () => ({ root: createProject({ 'a.css': 'a{top:0}' }), mode: 'production' })

describe("one visitor does not get another's page", () => {
  it("when the app changes the Request that came with Node's objects", async () => {
    const show = pageCache((request) => html(request.headers.get('x-user'), { vary: 'X-User' }))
    const handler = pagewright(show, options())
    const origin = await serve(
      getRequestListener((request, env) =>
        handler(new Request(request.url, { headers: { 'x-user': request.headers.get('name') } }), env),
      ),
    )
    for (const name of ['ann', 'bob', 'ann']) expect(await textOf(origin, { name })).toBe(documentWith(name))
  })

  it('when the app asks itself with credentials', async () => {
    const app = new Hono().get('/preview', (c) =>
      app.request(new URL('/account', c.req.url).href, { headers: { authorization: 'ann' } }, c.env),
    )
    app.use(forHono.pagewright(options()))
    app.get('/account', forHono.pageCache(), (c) => html(c.req.header('authorization') ?? 'guest'))
    const origin = await serve(getRequestListener(app.fetch))
    expect(await textOf(`${origin}/preview`)).toBe(documentWith('ann'))
    expect(await textOf(`${origin}/account`)).toBe(documentWith('guest'))
  })

  it('when a wrapper around the page cache sets a cookie', async () => {
    let tokens = 0
    const show = pageCache(() => html(`token ${++tokens}`))
    const handler = pagewright(async (request) => {
      const answer = await show(request)
      return new Response(answer.body, { headers: [...answer.headers, ['set-cookie', 'sid=1']] })
    }, options())
    for (const token of [1, 2]) {
      expect(await (await handler(new Request('http://shop.test/'))).text()).toContain(`token ${token}`)
    }
  })

  it("when a request starts from inside another's handler", async () => {
    let second
    const handler = pagewright(async () => {
      getAssetCollector().addStyleSheet('a', second ? '/second.css' : '/first.css')
      second ??= Promise.resolve().then(() => handler(new Request('http://shop.test/')))
      return html('')
    }, options())
    const first = await handler(new Request('http://shop.test/'))
    const heads = await Promise.all(
      [first, await second].map(async (answer) => assetsIn(await answer.text()).head),
    )
    expect(heads).toEqual([['/first.css'], ['/second.css']])
  })

  it('nor the part of a header that earlier middleware set', async () => {
    const app = new Hono().use((c, next) => c.header('Link', `</${c.req.header('name')}>`) ?? next())
    app.use(forHono.pagewright(options()), forHono.pageCache())
    app.get('/', (c) => c.header('Link', '</next>', { append: true }) ?? c.html(documentWith('')))
    for (const name of ['ann', 'bob']) {
      expect((await app.request('/', { headers: { name } })).headers.get('link')).toBe(`</${name}>, </next>`)
    }
  })
})

it('serves files below a Hono mount with an inner wildcard, whatever earlier middleware does afterwards', async () => {
  const app = new Hono().use(async (c, next) => {
    await next()
    c.res = new Response(c.res.body, c.res)
    c.res.headers.append('Set-Cookie', 'sid=1')
    c.header('Cross-Origin-Resource-Policy', 'same-origin')
  })
  app.use('/shop/*/admin/*', forHono.pagewright(options()))
  app.get('/shop/:id/admin/orders', (c) => c.var.assets.addStyleSheet('a', 'a.css') && html(''))
  const [href] = assetsIn(await (await app.request('/shop/1/admin/orders')).text()).head
  const { status, headers } = await app.request(href)
  expect([status, headers.get('set-cookie'), headers.get('cross-origin-resource-policy')]).toEqual([
    200,
    null,
    'cross-origin',
  ])
})
